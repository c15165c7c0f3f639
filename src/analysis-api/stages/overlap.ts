// Shows where the two documents of a pair have the same text.
import { type Fragment, lengthOf, type Texts } from '../../mining/overlap.ts';
import { refuse } from '../log.ts';
import { integer, limit, object } from '../request/properties.ts';
import { define, link } from './model.ts';
import { sum } from './weights.ts';

function statsOf(texts: Texts, fragments: readonly Fragment[]): object {
  const entries = Array.from(texts, ([field, { length: fieldLength }]) => {
    const lengths = fragments.filter((fragment) => fragment.field === field).map(lengthOf);
    return [
      field,
      { fragments: lengths.length, fieldLength, overlapLength: sum(lengths), ratio: sum(lengths) / (fieldLength || 1) },
    ] as const;
  });
  return Object.fromEntries(entries);
}

function inContext(texts: Texts, { field, start, end }: Fragment, contextChars: number): object {
  const text = texts.get(field) ?? '';
  return {
    field,
    start,
    end,
    before: text.slice(Math.max(0, start - contextChars), start),
    text: text.slice(start, end),
    after: text.slice(end, end + contextChars),
  };
}

const EXCERPTS = { contextChars: integer(160), fields: link('contentFields', 'empty') };

export const DOCUMENT_OVERLAP = define(
  {
    documentPairs: link('documentPairs'),
    pairwiseSimilarity: link('pairwiseSimilarity', 'documentOverlapRatio'),
    alignedFragments: object({ ...EXCERPTS, maxFragments: limit() }),
    fragmentsInFields: object(EXCERPTS),
  },
  (
    { documentPairs, pairwiseSimilarity, alignedFragments: alignment, fragmentsInFields: inFields },
    { collection, task },
  ) => {
    const overlapOf =
      pairwiseSimilarity.overlap ?? refuse('documentOverlap needs pairwiseSimilarity:documentOverlapRatio.');
    for (const name of [...alignment.fields.keys(), ...inFields.fields.keys()]) collection.shownField(name);
    return task.map(documentPairs, ({ pair }) => {
      const { texts, fragments, aligned } = overlapOf(...pair);
      const bothSides = (describe: (side: number) => unknown): object => ({ a: describe(0), b: describe(1) });
      const alignedFragments = aligned
        .filter((sides) => sides.every(({ field }) => alignment.fields.has(field)))
        .sort(([a], [b]) => lengthOf(b) - lengthOf(a))
        .slice(0, alignment.maxFragments)
        .map((sides) => bothSides((side) => inContext(texts[side], sides[side], alignment.contextChars)));
      const fragmentsInFields = bothSides((side) =>
        fragments[side]
          .filter(({ field }) => inFields.fields.has(field))
          .sort((a, b) => lengthOf(b) - lengthOf(a))
          .map((fragment) => inContext(texts[side], fragment, inFields.contextChars)),
      );
      return {
        pair,
        stats: bothSides((side) => statsOf(texts[side], fragments[side])),
        ...(alignment.fields.size > 0 && { alignedFragments }),
        ...(inFields.fields.size > 0 && { fragmentsInFields }),
      };
    });
  },
);
