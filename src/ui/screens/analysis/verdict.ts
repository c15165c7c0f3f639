// Says in plain words why a query does or does not match a text.
import type { Tone } from '../../kit/feedback.tsx';
import { finalTokens, overlaps, type Stage, type Token } from './stages.ts';

export interface WordVerdict {
  readonly word: string;
  readonly outcome: 'found' | 'partly found' | 'missing' | 'ignored';
  readonly reason: string;
}

export interface Verdict {
  readonly tone: Tone;
  readonly headline: string;
  readonly words: readonly WordVerdict[];
}

export interface Side {
  readonly text: string;
  readonly stages: readonly Stage[];
}

const SHORTEST_STEM = 3;

const quoted = (texts: readonly string[]): string => [...new Set(texts)].map((text) => `“${text}”`).join(', ');
const terms = (tokens: readonly Token[]): string => quoted(tokens.map(({ text }) => text));
const written = ({ text }: Side, { start, end }: Token): string => text.slice(start, end);
const folded = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
const wordsOf = ({ stages }: Side): readonly Token[] => stages.find(({ text }) => text === undefined)?.tokens ?? [];
const endOf = (tokens: readonly Token[]): number =>
  Math.max(...tokens.map(({ position, length }) => position + length));

/** Whether some way through the graph of `tokens` has only terms that `isFound`, given the steps taken so far. */
function hasPath(tokens: readonly Token[], isFound: (token: Token, step: number) => boolean): boolean {
  const end = endOf(tokens);
  const seen = new Set<string>();
  function from(position: number, step: number): boolean {
    if (position >= end) return true;
    if (seen.has(`${position} ${step}`)) return false;
    seen.add(`${position} ${step}`);
    const here = tokens.filter((token) => token.position === position);
    // A removed word leaves a gap, which any word fills.
    if (here.length === 0) return from(position + 1, step + 1);
    return here.some((token) => isFound(token, step) && from(position + token.length, step + 1));
  }
  return from(tokens[0].position, 0);
}

function isPhrase(queried: readonly Token[], indexed: readonly Token[]): boolean {
  const places = new Set(indexed.map(({ position, text }) => `${position} ${text}`));
  return indexed.some(({ position }) => hasPath(queried, ({ text }, step) => places.has(`${position + step} ${text}`)));
}

/** The stage of indexing that did away with a term that the query looks for. */
function lostOnTheWay(term: string, { stages }: Side): string | undefined {
  const last = stages.findLastIndex(({ tokens }) => tokens.some(({ text }) => text === term));
  const lost = stages[last]?.tokens.find(({ text }) => text === term);
  if (!lost || last === stages.length - 1) return undefined;
  const { name, tokens } = stages[last + 1];
  const heirs = tokens.filter((token) => overlaps(token, lost));
  return `The text has it, until ${name} ${heirs.length > 0 ? `turns it into ${terms(heirs)}` : 'removes it'}.`;
}

function nearMiss(term: string, word: string, index: Side): string | undefined {
  const indexed = finalTokens(index.stages);
  const hints: [isNear: (token: Token) => boolean, hint: string][] = [
    [
      ({ text }) => text.toLowerCase() === term.toLowerCase(),
      'differs only in case. A lowercase filter would join them',
    ],
    [({ text }) => folded(text) === folded(term), 'differs only in accents. An asciiFolding filter would join them'],
    [
      (token) => written(index, token) === word,
      'is the same word, but the index and query analyzers treat it differently',
    ],
    [
      ({ text }) =>
        Math.min(text.length, term.length) >= SHORTEST_STEM && (text.startsWith(term) || term.startsWith(text)),
      'has another ending, and terms must be equal. A stemmer or edge n-grams may join them',
    ],
    [({ text }) => term.length >= SHORTEST_STEM && text.includes(term), 'contains it, but only whole terms match'],
  ];
  for (const [isNear, hint] of hints) {
    const near = indexed.find(isNear);
    if (near) return `The text's “${near.text}” ${hint}.`;
  }
  return undefined;
}

function judgeWord(source: Token, query: Side, index: Side): WordVerdict {
  const word = written(query, source) || source.text;
  const sought = finalTokens(query.stages).filter((token) => overlaps(token, source));
  if (sought.length === 0) {
    const stage = query.stages.find(({ removed }) => removed.some((token) => overlaps(token, source)));
    return { word, outcome: 'ignored', reason: `${stage?.name ?? 'Analysis'} removes it from the query.` };
  }
  const hits = finalTokens(index.stages).filter(({ text }) => sought.some((token) => token.text === text));
  const isFound = (token: Token): boolean => hits.some(({ text }) => text === token.text);
  if (hasPath(sought, isFound)) {
    const originals = quoted(hits.map((token) => written(index, token) || token.text));
    const reason =
      originals === quoted([word]) && terms(hits) === originals
        ? 'The text has this very word.'
        : `It and the text's ${originals} both become ${terms(hits)}.`;
    return { word, outcome: 'found', reason };
  }
  const absent = sought.filter((token) => !isFound(token));
  const why = absent.map(({ text }) => lostOnTheWay(text, index) ?? nearMiss(text, word, index)).find(Boolean);
  const reason = `It looks for ${terms(absent)}. ${why ?? 'The text has no such term.'}`;
  return { word, outcome: hits.length > 0 ? 'partly found' : 'missing', reason };
}

export function judge(index: Side, query: Side): Verdict {
  const words = wordsOf(query).map((source) => judgeWord(source, query, index));
  const searched = words.filter(({ outcome }) => outcome !== 'ignored');
  const verdict = (tone: Tone, headline: string): Verdict => ({ tone, headline, words });
  if (searched.length === 0) return verdict('bad', 'No match: nothing is left of the query after analysis.');
  if (searched.every(({ outcome }) => outcome === 'missing')) {
    return verdict('bad', 'No match: the query and the text end with no term in common.');
  }
  if (searched.some(({ outcome }) => outcome !== 'found')) {
    return verdict('warn', 'A partial match: enough when any term will do (q.op=OR), but not when all are required.');
  }
  if (searched.length === 1) return verdict('good', 'The query matches.');
  const inOrder = isPhrase(finalTokens(query.stages), finalTokens(index.stages));
  return verdict('good', `The query matches, ${inOrder ? 'even as a phrase' : 'though not as an exact phrase'}.`);
}
