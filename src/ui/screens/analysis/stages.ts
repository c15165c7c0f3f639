// Reads the answer of /analysis/field, and works out what each stage did.
import type { Pairs } from '../../api.ts';

export interface Token {
  readonly text: string;
  readonly start: number;
  readonly end: number;
  readonly position: number;
  /** The positions that it spans. */
  readonly length: number;
  readonly attributes: Readonly<Record<string, unknown>>;
  readonly change: 'kept' | 'changed' | 'added' | 'removed';
}

export interface Stage {
  readonly name: string;
  /** What a character filter made. Other stages have tokens. */
  readonly text?: string;
  readonly tokens: readonly Token[];
  /** The tokens of the stage before, of which nothing is left. */
  readonly removed: readonly Token[];
}

type RawToken = { text: string; start: number; end: number; position: number } & Record<string, unknown>;
export type RawStages = Pairs<string | readonly RawToken[]>;

/** Whether two tokens come from the same characters, at least in part. */
export const overlaps = (a: Token, b: Token): boolean => a.start === b.start || (a.start < b.end && b.start < a.end);

function readToken(raw: RawToken): Token {
  const { text, start, end, position } = raw;
  const attributes = Object.fromEntries(Object.entries(raw).map(([name, value]) => [name.replace(/.*#/, ''), value]));
  return { text, start, end, position, length: Number(attributes.positionLength ?? 1), attributes, change: 'kept' };
}

const survivesIn = (tokens: readonly Token[], token: Token): boolean =>
  tokens.some((other) => other.text === token.text && overlaps(other, token));

function changeOf(token: Token, before: readonly Token[], after: readonly Token[]): Token['change'] {
  if (survivesIn(before, token)) return 'kept';
  return before.some((source) => overlaps(source, token) && !survivesIn(after, source)) ? 'changed' : 'added';
}

export function readStages(raw: RawStages = []): Stage[] {
  let before: readonly Token[] | undefined;
  return raw.map(([className, output]) => {
    const name = className.replace(/.*\./, '');
    if (typeof output === 'string') return { name, text: output, tokens: [], removed: [] };
    const after = output.map(readToken);
    const sources = before ?? after;
    before = after;
    return {
      name,
      tokens: after.map((token) => ({ ...token, change: changeOf(token, sources, after) })),
      removed: sources
        .filter((source) => !after.some((token) => overlaps(source, token)))
        .map((source) => ({ ...source, change: 'removed' })),
    };
  });
}

export const finalTokens = (stages: readonly Stage[]): readonly Token[] => stages.at(-1)?.tokens ?? [];
