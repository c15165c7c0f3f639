// What the fastVector highlighter marks: the longest runs of query terms that spell a term or phrase of the query.
import type { FieldToken } from '../../../search/field-tokens.ts';
import type { FieldRequest } from '../model.ts';
import { isPhrase } from '../query/phrases.ts';
import { anyTarget, classicTargets, expand, type Target } from '../query/targets.ts';
import { wantedTokens } from '../query/wanted-tokens.ts';

export interface MarkedPhrase {
  readonly start: number;
  readonly end: number;
  readonly tokens: readonly FieldToken[];
  /** The stretches to mark. Words that follow each other share one. */
  readonly marks: [start: number, end: number][];
  readonly boost: number;
  /** Which part of the query it is, to pick a tag by. */
  readonly number: number;
}

interface Sequence {
  /** The terms that may stand at each place. */
  readonly places: readonly (readonly string[])[];
  readonly slop: number;
  readonly boost: number;
  readonly number: number;
}

type Unnumbered = Omit<Sequence, 'number'>;

function sequenceOf({ query, terms = [], boost }: Target): Unnumbered {
  return isPhrase(query)
    ? { places: query.slots.map((slot) => slot.terms), slop: query.slop, boost }
    : { places: [terms], slop: 0, boost };
}

/** "a b" and "b c" also make "a b c". */
function overlaps(first: Unnumbered, second: Unnumbered): Unnumbered[] {
  if (first.slop !== second.slop) return [];
  return first.places.flatMap((_, from) => {
    const shared = first.places.slice(from);
    if (from === 0 || shared.length >= second.places.length) return [];
    if (shared.some((terms, i) => terms.join() !== second.places[i].join())) return [];
    return [{ ...first, places: [...first.places, ...second.places.slice(shared.length)] }];
  });
}

/** Longest first; of equally long ones, the later part of the query wins. */
function sequencesOf(targets: readonly Target[], keepsPhrases: boolean): Sequence[] {
  const plain = targets.map(sequenceOf);
  const phrases = plain.filter(({ places }) => places.length > 1);
  const joinedWithLater = (one: Unnumbered): Unnumbered[] =>
    phrases.slice(phrases.indexOf(one) + 1).flatMap((later) => [...overlaps(one, later), ...overlaps(later, one)]);
  return plain
    .flatMap((one) => (one.places.length > 1 ? [one, ...joinedWithLater(one)] : one))
    .map((one, number) => ({ ...one, number }))
    .flatMap((one) => (keepsPhrases ? one : [one, { ...one, places: [one.places.flat()] }]))
    .sort((a, b) => b.places.length - a.places.length || b.number - a.number);
}

/** The tokens from `from` on that spell the sequence, taking one of each stack. */
function spell({ places, slop }: Sequence, stacks: readonly FieldToken[][], from: number): FieldToken[] | undefined {
  const run: FieldToken[] = [];
  for (const [i, terms] of places.entries()) {
    const token = stacks.at(from + i)?.find(({ text }) => terms.includes(text));
    if (!token || (i > 0 && token.position - run[i - 1].position - 1 > slop)) return undefined;
    run.push(token);
  }
  return run;
}

function stacksOf(tokens: readonly FieldToken[]): FieldToken[][] {
  const stacks: FieldToken[][] = [];
  for (const [i, token] of tokens.entries()) {
    if (token.position === tokens[i - 1]?.position) stacks[stacks.length - 1].push(token);
    else stacks.push([token]);
  }
  return stacks;
}

function addPhrase(found: MarkedPhrase[], tokens: FieldToken[], { boost, number }: Sequence): void {
  const marks: MarkedPhrase['marks'] = [];
  for (const [i, { start, end, position }] of tokens.entries()) {
    if (position - tokens[i - 1]?.position === 1) marks[marks.length - 1][1] = end;
    else marks.push([start, end]);
  }
  const [start, end] = [tokens[0].start, tokens[tokens.length - 1].end];
  const last = found.at(-1);
  if (!last || start >= last.end) found.push({ start, end, tokens, marks, boost, number });
}

export function phraseFinder(request: FieldRequest): (values: readonly string[]) => MarkedPhrase[] {
  const { field, params } = request;
  const expanded = classicTargets(request).flatMap((target) => (target.terms ? target : expand(target, request)));
  const targets = [...new Map(expanded.map((target) => [`${target.query}^${target.boost}`, target])).values()];
  const isWanted = anyTarget(targets);
  const sequences = sequencesOf(targets, params.bool('hl.usePhraseHighlighter', true));
  const limit = params.int('hl.phraseLimit', 5000);
  return (values) => {
    const stacks = stacksOf(wantedTokens(field, values, isWanted));
    const found: MarkedPhrase[] = [];
    for (let at = 0; at < stacks.length && found.length < limit; at++) {
      for (const sequence of sequences) {
        const run = spell(sequence, stacks, at);
        if (!run) continue;
        addPhrase(found, run, sequence);
        at += run.length - 1;
        break;
      }
    }
    return found;
  };
}
