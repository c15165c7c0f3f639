// Japanese segmentation: the cheapest path through the lattice of known and guessed words.
import type { Tokenizer } from '../../components.ts';
import { createToken, type Token } from '../../token.ts';
import { type Entry, ipadic } from './dictionary.ts';
import type { UserDictionary, UserWord } from './user-dictionary.ts';

export interface JapaneseOptions {
  /** `search` splits long compounds; `extended` also splits unknown words into characters. */
  readonly mode: 'normal' | 'search' | 'extended';
  readonly discardPunctuation: boolean;
  readonly discardCompoundToken: boolean;
  readonly userDictionary: UserDictionary | undefined;
}

interface Arc {
  readonly start: number;
  readonly end: number;
  readonly entry: Entry;
  readonly origin: 'known' | 'guessed' | UserWord;
}

interface Path {
  readonly arc?: Arc;
  readonly previous?: Path;
  readonly rightId: number;
  readonly cost: number;
}

const USER_ENTRY: Entry = { leftId: 5, rightId: 5, cost: -100_000, features: () => [] };
const LONGEST_GUESS = 1024;
const PUNCTUATION = /[\p{Z}\p{Cc}\p{Cf}\p{P}\p{S}]/u;
const isPunctuation = (text: string, at: number): boolean => PUNCTUATION.test(text.charAt(at));

/** Lists the words that start at a position. Positions must be asked for in order. */
function arcFinder(text: string, { mode, userDictionary }: JapaneseOptions): (start: number) => Arc[] {
  const dictionary = ipadic();
  let guessedUntil = 0;
  return (start) => {
    const arcs: Arc[] = [];
    userDictionary?.forEachWord(text, start, (end, origin) => arcs.push({ start, end, entry: USER_ENTRY, origin }));
    if (arcs.length === 0)
      dictionary.forEachWord(text, start, (end, entry) => arcs.push({ start, end, entry, origin: 'known' }));
    const kind = dictionary.classAt(text, start);
    if (!kind || (mode === 'normal' && guessedUntil > start) || (arcs.length > 0 && !kind.isAlwaysGuessed)) return arcs;
    const limit = kind.formsRuns ? Math.min(text.length, start + LONGEST_GUESS) : 0;
    const startsWithPunctuation = isPunctuation(text, start);
    let end = start + 1;
    while (end < limit && dictionary.classAt(text, end) === kind && isPunctuation(text, end) === startsWithPunctuation)
      end++;
    for (const entry of kind.entries) arcs.push({ start, end, entry, origin: 'guessed' });
    guessedUntil = end;
    return arcs;
  };
}

/** A stretch of text, with the connection ids of the words on either side. */
interface Span {
  readonly start: number;
  readonly end: number;
  readonly rightIdBefore: number;
  readonly leftIdAfter: number;
}

function cheapestPath(span: Span, arcsAt: (start: number) => Arc[], penalty: (arc: Arc) => number): Arc[] {
  const dictionary = ipadic();
  const cheapest = (paths: readonly Path[], leftId: number): Path => {
    let previous: Path | undefined;
    let cost = Infinity;
    for (const path of paths) {
      const joined = path.cost + dictionary.connectionCost(path.rightId, leftId);
      if (joined >= cost) continue;
      previous = path;
      cost = joined;
    }
    return { previous, cost, rightId: 0 };
  };
  const endingAt = new Map<number, Path[]>([[span.start, [{ rightId: span.rightIdBefore, cost: 0 }]]]);
  for (let at = span.start; at < span.end; at++) {
    const paths = endingAt.get(at);
    if (!paths) continue;
    endingAt.delete(at);
    for (const arc of arcsAt(at)) {
      if (arc.end > span.end) continue;
      const { previous, cost } = cheapest(paths, arc.entry.leftId);
      const arrivals = endingAt.get(arc.end) ?? [];
      arrivals.push({ arc, previous, rightId: arc.entry.rightId, cost: cost + arc.entry.cost + penalty(arc) });
      endingAt.set(arc.end, arrivals);
    }
  }
  const arcs: Arc[] = [];
  for (let path = cheapest(endingAt.get(span.end) ?? [], span.leftIdAfter).previous; path?.arc; path = path.previous)
    arcs.push(path.arc);
  return arcs.reverse();
}

/** What search mode adds to the cost of a long word, so that its parts may win. */
function lengthPenalty(text: string, { start, end, origin }: Arc): number {
  const length = end - start;
  if (length <= 2 || typeof origin !== 'string') return 0;
  return /^[\p{Ideographic}々]+$/u.test(text.slice(start, end)) ? (length - 2) * 3000 : Math.max(0, length - 7) * 1700;
}

function tokenOf(text: string, { start, end, entry }: Arc): Token {
  const token = createToken(text.slice(start, end), start, end);
  const features = entry.features().map((feature) => (feature === '*' ? null : feature));
  const [inflectionType = null, inflectionForm = null, baseForm = null, reading = null, pronunciation = null] =
    features.slice(5);
  const partOfSpeech = features.slice(1, 5).filter(Boolean).join('-');
  token.attributes = {
    baseForm: baseForm === token.text ? null : baseForm,
    partOfSpeech,
    reading,
    pronunciation,
    inflectionType,
    inflectionForm,
  };
  return token;
}

function tokensOf(text: string, arc: Arc, splitsGuesses: boolean): Token[] {
  const { origin } = arc;
  if (origin === 'known' || (origin === 'guessed' && !splitsGuesses)) return [tokenOf(text, arc)];
  let end = arc.start;
  return (origin === 'guessed' ? [...text.slice(arc.start, arc.end)] : origin.segments).map((segment, index) => {
    const token = createToken(segment, end, (end += segment.length));
    token.attributes =
      origin === 'guessed'
        ? { partOfSpeech: '記号-一般' }
        : { partOfSpeech: origin.partOfSpeech, reading: origin.readings[index] ?? null };
    return token;
  });
}

export function japaneseTokenizer(options: JapaneseOptions): Tokenizer {
  return {
    tokenize(text) {
      const whole: Span = { start: 0, end: text.length, rightIdBefore: 0, leftIdAfter: 0 };
      const path = cheapestPath(whole, arcFinder(text, options), () => 0);
      const penalty = (arc: Arc): number => lengthPenalty(text, arc);
      const tokens = path.flatMap((arc, index) => {
        let parts = [arc];
        if (options.mode !== 'normal' && penalty(arc) > 0) {
          const rightIdBefore = path[index - 1]?.entry.rightId ?? 0;
          const leftIdAfter = path[index + 1]?.entry.leftId ?? 0;
          parts = cheapestPath(
            { start: arc.start, end: arc.end, rightIdBefore, leftIdAfter },
            arcFinder(text, options),
            penalty,
          );
        }
        const kept = parts
          .filter(({ start }) => !options.discardPunctuation || !isPunctuation(text, start))
          .flatMap((part) => tokensOf(text, part, options.mode === 'extended'));
        if (parts.length > 1 && kept.length > 0 && !options.discardCompoundToken) {
          kept.splice(1, 0, { ...tokenOf(text, arc), positionIncrement: 0, positionLength: kept.length });
        }
        return kept;
      });
      return { tokens, trailingPositions: 0, endOffset: text.length };
    },
  };
}
