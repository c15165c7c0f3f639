import type { Params } from '../../base/params.ts';
import type { CoreDefinition } from '../../schema/core-definition.ts';
import type { Searcher } from '../../search/searcher.ts';

/** A word of the query, analyzed. */
export interface Word {
  readonly text: string;
  readonly start: number;
  readonly end: number;
  /** Whether it shares the position of the word before it, as a synonym does. */
  readonly isStacked?: boolean;
  /** `+` or `-` when it is required or prohibited. */
  readonly modifier?: string;
  /** Whether the operator after it differs from the one before it. */
  readonly endsClause?: boolean;
  readonly isAmongOperators?: boolean;
}

export interface Correction {
  readonly text: string;
  /** The number of documents that have it. */
  readonly frequency: number;
}

/** What a checker says of one word, or of several that it would join. */
export interface Finding {
  readonly word: Word;
  /** Absent when the checker knows nothing of the index. */
  readonly frequency?: number;
  /** Best first. The word itself is among them when a collation may keep it. */
  readonly corrections: readonly Correction[];
}

export interface CheckRequest {
  readonly searcher: Searcher;
  readonly words: readonly Word[];
  readonly count: number;
  /** How many corrections a word gets that is in the index. */
  readonly alternativeCount: number;
  /** Which words get corrections: those not in the index, those with commoner neighbours, or all. */
  readonly mode: 'missing' | 'popular' | 'always';
  readonly accuracy?: number;
}

export interface Checker {
  /** Whether two findings can be about the same stretch of the query. */
  readonly mayOverlap?: boolean;
  check(request: CheckRequest): Finding[];
}

export type CheckerFactory = (args: Params, definition: CoreDefinition) => Checker;

export const wordKey = ({ text, start, end }: Word): string => `${start} ${end} ${text}`;

/** One list of findings for each word, in the order in which the words first come. */
export function groupByWord(findings: readonly Finding[]): Finding[][] {
  const groups = new Map<string, Finding[]>();
  for (const finding of findings)
    groups.set(wordKey(finding.word), [...(groups.get(wordKey(finding.word)) ?? []), finding]);
  return [...groups.values()];
}
