// The original highlighter: cuts each whole value into fragments, and keeps those with the most distinct terms.
import { type FieldToken, fieldTokens } from '../../../search/field-tokens.ts';
import type { Encoder } from '../encoders.ts';
import { DEFAULT_ANALYZED_CHARS, type FieldHighlighter, type FieldRequest } from '../model.ts';
import { ENCODERS, type PluginKind } from '../plugins.ts';
import { FRAGMENTERS, type FragmentTest } from './fragmenters.ts';
import { tokenWeigher } from './token-weights.ts';

type Formatter = (text: string) => string;

const FORMATTERS: PluginKind<Formatter> = {
  tag: 'formatter',
  parameter: 'hl.formatter',
  classes: new Map([
    [
      'HtmlFormatter',
      (params) => (text) => params.get('hl.simple.pre', '<em>') + text + params.get('hl.simple.post', '</em>'),
    ],
  ]),
};

interface Fragment {
  readonly index: number;
  text: string;
  score: number;
}

/** As in Lucene, later tokens are left out, which ends the otherwise endless overlap of n-grams. */
const LARGEST_GROUP = 50;

/** Tokens that overlap. `start` and `end` bound those that match, or else the first. */
interface TokenGroup {
  start: number;
  end: number;
  reach: number;
  size: number;
  isMatch: boolean;
}

function joinGroup(group: TokenGroup, { start, end }: FieldToken, isMatch: boolean): void {
  if (++group.size > LARGEST_GROUP) return;
  group.reach = Math.max(group.reach, end);
  if (!isMatch) return;
  group.start = group.isMatch ? Math.min(group.start, start) : start;
  group.end = group.isMatch ? Math.max(group.end, end) : end;
  group.isMatch = true;
}

interface Marking {
  readonly tokens: readonly FieldToken[];
  readonly weights: ReadonlyMap<FieldToken, number>;
  readonly startsFragment: FragmentTest;
  readonly encode: Encoder;
  readonly format: Formatter;
  /** Whether the text after the last token belongs to the last fragment. */
  readonly keepsTail: boolean;
}

function fragmentsOf(
  text: string,
  { tokens, weights, startsFragment, encode, format, keepsTail }: Marking,
): Fragment[] {
  let fragment: Fragment = { index: 0, text: '', score: 0 };
  const fragments = [fragment];
  const scored = new Set<string>();
  let written = 0;
  const write = ({ start, end, isMatch }: TokenGroup): void => {
    const word = encode(text.slice(start, end));
    fragment.text += encode(text.slice(written, start)) + (isMatch ? format(word) : word);
    written = Math.max(written, end);
  };
  let group: TokenGroup | undefined;
  for (const [i, token] of tokens.entries()) {
    if (group && token.start >= group.reach) {
      write(group);
      group = undefined;
      if (startsFragment(token.end, token.position - tokens[i - 1].position)) {
        fragments.push((fragment = { index: fragments.length, text: '', score: 0 }));
        scored.clear();
      }
    }
    const weight = weights.get(token) ?? 0;
    if (weight > 0 && scored.size < scored.add(token.text).size) fragment.score = Math.fround(fragment.score + weight);
    joinGroup((group ??= { start: token.start, end: token.end, reach: 0, size: 0, isMatch: false }), token, weight > 0);
  }
  if (group) write(group);
  if (keepsTail) fragment.text += encode(text.slice(written));
  return fragments;
}

const bestFirst = (fragments: Fragment[]): Fragment[] => fragments.sort((a, b) => b.score - a.score);

function mergeNeighbours(fragments: readonly Fragment[]): Fragment[] {
  const merged: Fragment[] = [];
  let lastIndex = NaN;
  for (const fragment of fragments.toSorted((a, b) => a.index - b.index)) {
    if (fragment.index === lastIndex + 1) {
      const last = merged[merged.length - 1];
      last.text += fragment.text;
      last.score = Math.max(last.score, fragment.score);
    } else merged.push(fragment);
    lastIndex = fragment.index;
  }
  return merged.filter(({ score }) => score > 0);
}

export function originalHighlighter(request: FieldRequest): FieldHighlighter {
  const { field, params, plugins } = request;
  const count = params.int('hl.snippets', 1);
  const maxChars = params.int('hl.maxAnalyzedChars', DEFAULT_ANALYZED_CHARS);
  const maxValues = Math.max(0, params.int('hl.maxMultiValuedToExamine', Infinity));
  const maxMatches = params.int('hl.maxMultiValuedToMatch', Infinity);
  const keepsAll = params.bool('hl.preserveMulti', false);
  const merges = params.bool('hl.mergeContiguous', false);
  const fragmenter = plugins.create(FRAGMENTERS, params);
  const format = plugins.create(FORMATTERS, params);
  const encode = plugins.create(ENCODERS, params);
  const weigh = tokenWeigher(request);
  return (values) => {
    const kept: Fragment[] = [];
    let charsLeft = maxChars < 0 ? Infinity : maxChars;
    let matchesLeft = maxMatches;
    for (const text of values.slice(0, maxValues)) {
      if (charsLeft <= 0 || matchesLeft <= 0) break;
      const tokens = fieldTokens(field, [text]).filter(({ start }) => start < charsLeft);
      const weights = weigh(tokens);
      charsLeft -= text.length;
      if (weights.size === 0 && !keepsAll) continue;
      const marking = { tokens, weights, startsFragment: fragmenter(text), encode, format, keepsTail: charsLeft >= 0 };
      const best = bestFirst(fragmentsOf(text, marking)).slice(0, count);
      for (const fragment of merges ? mergeNeighbours(best) : best) {
        if (fragment.score > 0) matchesLeft--;
        if (fragment.score > 0 || keepsAll) kept.push(fragment);
      }
    }
    return (keepsAll ? kept : bestFirst(kept).slice(0, count)).map(({ text }) => text);
  };
}
