// A stop label is about as likely in any part of a collection as in the whole, so it says nothing of a document.
import { frequencies, invert, rowCount, rowOf, type Rows } from './rows.ts';

export interface StopLabelOptions {
  readonly maxLabelsPerPartitionQuery: number;
  readonly maxPartitionQueries: number;
  readonly minStopLabelCoverage: number;
  readonly partitionQueryMaxRelativeDf: number;
  readonly partitionQueryMinRelativeDf: number;
}

/** With fewer parts, or smaller ones, chance decides. */
const FEWEST_PARTITIONS = 10;
const SMALLEST_PARTITION = 20;
/** A label is "as likely" in a part while its share there is within this factor of its share in all the parts. */
const TOLERANCE = 2;

/** The documents of the labels that name subjects: those that a document repeats once it has used them. */
function topicalPartitions(
  documents: Rows,
  labelCount: number,
  fits: (size: number) => boolean,
  count: number,
): number[][] {
  const { tf, df } = frequencies(documents, labelCount);
  const postings = invert(documents, labelCount);
  const promise = (label: number): number => (tf[label] / df[label] - 1) * Math.log(df[label]);
  return [...df.keys()]
    .filter((label) => fits(df[label]))
    .sort((a, b) => promise(b) - promise(a))
    .slice(0, count)
    .map((label) => [...new Set(rowOf(postings, label))]);
}

/** Both kinds of rows hold each document's labels. `slicing` is used where there are too few `categories`. */
export function findStopLabels(
  documents: Rows,
  labelCount: number,
  parts: { readonly categories: readonly (readonly number[])[]; readonly slicing: Rows },
  options: StopLabelOptions,
): number[] {
  const total = rowCount(documents);
  const fits = (size: number): boolean =>
    size >= Math.max(SMALLEST_PARTITION, options.partitionQueryMinRelativeDf * total) &&
    size <= options.partitionQueryMaxRelativeDf * total;
  const partitions = parts.categories.filter(({ length }) => fits(length)).slice(0, options.maxPartitionQueries);
  partitions.push(
    ...topicalPartitions(parts.slicing, labelCount, fits, options.maxPartitionQueries - partitions.length),
  );
  if (partitions.length < FEWEST_PARTITIONS) return [];

  const shares = new Map<number, number[]>();
  for (const members of partitions) {
    const { df } = frequencies(documents, labelCount, members);
    const present = [...df.keys()].filter((label) => df[label] > 0).sort((a, b) => df[b] - df[a]);
    for (const label of present.slice(0, options.maxLabelsPerPartitionQuery)) {
      if (!shares.has(label)) shares.set(label, []);
      shares.get(label)?.push(df[label] / members.length);
    }
  }
  return [...shares].flatMap(([label, own]) => {
    const mean = own.reduce((sum, share) => sum + share) / partitions.length;
    const even = own.filter((share) => share >= mean / TOLERANCE && share <= mean * TOLERANCE);
    return even.length >= options.minStopLabelCoverage * partitions.length ? label : [];
  });
}
