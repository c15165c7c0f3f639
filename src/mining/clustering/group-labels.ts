// Names groups of documents by the phrases that cover much of a group and little else.
import type { Corpus } from '../corpus.ts';
import type { Phrase } from '../phrases.ts';
import { termStrength } from '../term-vectors.ts';

/** A phrase within one group. */
export interface Candidate {
  readonly phrase: Phrase;
  /** How well it reads, times any weight from a dictionary. */
  readonly quality: number;
  /** The group's documents that have it. */
  readonly documents: readonly number[];
  /** The share that those are of the enclosing group's documents that have it. */
  readonly precision: number;
}

export interface Label {
  readonly text: string;
  readonly terms: readonly number[];
  readonly score: number;
}

/** By a phrase's words: two or three say more than one, and more are a mouthful. */
const LENGTH_QUALITY = [0, 1, 1.6, 1.7, 1.5];
const LONG_QUALITY = 1.2;
const EDGE_QUALITY = { content: 1, common: 0.75, number: 0.6, stop: 0 };
/** A further label must do at least this well, beside the first, on the documents that no label covers yet. */
const FURTHER_LABEL_SHARE = 0.3;

export function readability({ terms }: Corpus, phrase: Phrase): number {
  const words = phrase.terms.map((term) => terms[term]);
  return (
    Math.max(...words.map(termStrength)) *
    (LENGTH_QUALITY[words.length] ?? LONG_QUALITY) *
    EDGE_QUALITY[words[0].kind] *
    EDGE_QUALITY[words[words.length - 1].kind] *
    (1 - phrase.incompleteness ** 2 / 2)
  );
}

/** Deals the candidates of an enclosing group out to its parts. */
export function candidatesByGroup(
  candidates: readonly Candidate[],
  groups: readonly (readonly number[])[],
  minDocuments: number,
): Candidate[][] {
  const homes = new Map(groups.flatMap((members, group) => members.map((member) => [member, group] as const)));
  const dealt = groups.map((): Candidate[] => []);
  const shares = groups.map((): number[] => []);
  for (const { phrase, quality, documents } of candidates) {
    const touched: number[] = [];
    for (const document of documents) {
      const group = homes.get(document);
      if (group !== undefined && shares[group].push(document) === 1) touched.push(group);
    }
    for (const group of touched) {
      const own = shares[group];
      shares[group] = [];
      if (own.length < Math.min(minDocuments, groups[group].length)) continue;
      dealt[group].push({ phrase, quality, documents: own, precision: own.length / documents.length });
    }
  }
  return dealt;
}

export interface LabelOptions {
  readonly size: number;
  readonly maxLabels: number;
  /** The words that the enclosing groups' labels have said already. */
  readonly said: readonly number[];
  readonly corpus: Corpus;
  textOf(phrase: Phrase): string | undefined;
}

/** Each label is the best for the documents that the labels before it miss. */
export function chooseLabels(candidates: readonly Candidate[], options: LabelOptions): Label[] {
  const labels: Label[] = [];
  const covered = new Set<number>();
  const said = new Set(options.said);
  const isNew = (term: number): boolean => !said.has(term) && termStrength(options.corpus.terms[term]) > 0;
  while (labels.length < options.maxLabels) {
    const least = (labels[0]?.score ?? 0) * FURTHER_LABEL_SHARE;
    let best: (Label & Pick<Candidate, 'documents'>) | undefined;
    for (const { phrase, quality, documents, precision } of candidates) {
      const worth = (quality * precision) / options.size;
      const toBeat = best?.score ?? least;
      if (worth * documents.length <= toBeat || !phrase.terms.some(isNew)) continue;
      const gain = documents.filter((document) => !covered.has(document)).length;
      if (worth * gain <= toBeat || (labels.length > 0 && gain < 2)) continue;
      const text = options.textOf(phrase);
      if (text !== undefined) best = { text, terms: phrase.terms, score: worth * gain, documents };
    }
    if (!best) break;
    labels.push(best);
    for (const document of best.documents) covered.add(document);
    for (const term of best.terms) said.add(term);
  }
  return labels;
}
