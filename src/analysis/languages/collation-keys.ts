// Sort keys for a language's alphabetical order. The index needs terms that sort by code point, but Intl.Collator can
// only compare. So its order is sampled once, over the letters of the European scripts, and turned into weights.

export interface CollationOptions {
  readonly locale: string;
  /** 1 tells letters apart, 2 accents too, 3 case too, and 4 every difference. */
  readonly strength: number;
  /** Characters that count only once the letters are equal, and from which strength on. */
  readonly minor?: { readonly pattern: RegExp; readonly strength: number };
  readonly numeric?: boolean;
  readonly upperFirst?: boolean;
  /** Whether case counts even at strengths 1 and 2. */
  readonly caseLevel?: boolean;
}

/** A text's weights at each level. */
type Weights = readonly [letters: string, accents: string, cases: string];

const SAMPLED_RANGES: readonly (readonly [number, number])[] = [
  [0x9, 0xd],
  [0x20, 0x7e],
  [0xa0, 0x2af],
  [0x300, 0x52f],
  [0x1e00, 0x206f],
  [0x20a0, 0x20bf],
];
/** Characters that some language sorts as two letters. */
const EXPANSIONS: Readonly<Record<string, string>> = { ß: 'ss', æ: 'ae', œ: 'oe', ä: 'ae', ö: 'oe', ü: 'ue', þ: 'th' };
/** Letters that some language sorts as one. */
const CONTRACTIONS: readonly string[] =
  'aa ch cs dd dh dz dzs dž ff gj gy lj ll ly ng nj ny ph rh rr sh sz th ty xh zh zs'.split(' ');
const LONGEST_CONTRACTION = 3;

const LEVEL_END = '\u0001';
const FIRST_WEIGHT = 0x21;
const PLAIN: string = String.fromCharCode(FIRST_WEIGHT);
/** Comes before a character that was not sampled, which then sorts after all that were, by its code point. */
const UNSAMPLED = '\u3000';

const upperForms = (text: string): string[] => [
  text.toUpperCase(),
  text[0].toUpperCase() + text.slice(1),
  text[0] + text.slice(1).toUpperCase(),
];

function sampleWeights({ locale, upperFirst }: CollationOptions): Map<string, Weights> {
  const caseFirst = upperFirst ? 'upper' : undefined;
  const [byLetter, byAccent, byCase] = (['base', 'accent', 'variant'] as const).map(
    (sensitivity) => new Intl.Collator(locale, { sensitivity, caseFirst, ignorePunctuation: false }).compare,
  );
  const characters = SAMPLED_RANGES.flatMap(([first, last]) =>
    Array.from({ length: last - first + 1 }, (_, i) => String.fromCharCode(first + i)),
  );
  const expansions = new Map<string, string>();
  for (const character of characters) {
    const spelled = EXPANSIONS[character.toLowerCase()] ?? character.normalize('NFKD').replace(/\p{M}/gu, '');
    if (spelled.length > 1 && byLetter(character, spelled) === 0) expansions.set(character, spelled);
  }
  // Joined by an invisible character, letters never contract.
  const contractions = CONTRACTIONS.flatMap((text) => [text, ...upperForms(text)]).filter(
    (text) => byLetter(text, [...text].join('\u034f')) !== 0,
  );

  const weights = new Map<string, Weights>();
  const weight = (rank: number): string => String.fromCharCode(FIRST_WEIGHT + rank);
  let [previous, letter, accent, letterCase] = ['', 0, 0, 0];
  for (const text of [...characters.filter((character) => !expansions.has(character)), ...contractions].sort(byCase)) {
    if (byLetter(previous, text) !== 0) [letter, accent, letterCase] = [letter + 1, 0, 0];
    else if (byAccent(previous, text) !== 0) [accent, letterCase] = [accent + 1, 0];
    else if (byCase(previous, text) !== 0) letterCase++;
    const isIgnored = letter === 0 && accent === 0;
    weights.set(
      text,
      isIgnored ? ['', '', ''] : [letter > 0 ? weight(letter) : '', weight(accent), weight(letterCase)],
    );
    previous = text;
  }
  for (const [character, spelled] of expansions) {
    const parts = [...spelled].map((part) => weights.get(part) ?? [UNSAMPLED + part, PLAIN, PLAIN]);
    const [letters, accents] = [0, 1].map((level) => parts.map((part) => part[level]).join(''));
    const isUpper = character !== character.toLowerCase();
    const cases = (weights.get(isUpper ? 'A' : 'a')?.[2] ?? PLAIN).repeat(parts.length) + PLAIN;
    weights.set(character, [letters, accents + (byAccent(character, spelled) === 0 ? '' : PLAIN), cases]);
  }
  return weights;
}

/** Returns what makes a text's key. The first call does the sampling. */
export function collationKeys(options: CollationOptions): (text: string) => string {
  const { strength, minor, numeric, caseLevel } = options;
  let sampled: Map<string, Weights> | undefined;

  /** The weights of what starts at `at`, and its length. */
  function unitAt(text: string, at: number, weights: Map<string, Weights>): [Weights, number] {
    const digits = numeric ? /^0*(\d+)/.exec(text.slice(at)) : null;
    if (digits) {
      const size = String.fromCharCode(FIRST_WEIGHT + digits[1].length);
      return [[`${weights.get('0')?.[0]}${size}${digits[1]}`, PLAIN, PLAIN], digits[0].length];
    }
    for (let length = Math.min(LONGEST_CONTRACTION, text.length - at); length > 0; length--) {
      const found = weights.get(text.slice(at, at + length));
      if (found) return [found, length];
    }
    const character = String.fromCodePoint(text.codePointAt(at) ?? 0);
    const lower = character.toLowerCase();
    return [[UNSAMPLED + lower, PLAIN, weights.get(lower === character ? 'a' : 'A')?.[2] ?? PLAIN], character.length];
  }

  return (original) => {
    const weights = (sampled ??= sampleWeights(options));
    const text = original.normalize('NFC');
    let [letters, accents, cases] = ['', '', ''];
    for (let at = 0; at < text.length;) {
      const [unit, length] = unitAt(text, at, weights);
      if (!minor?.pattern.test(text[at]))
        [letters, accents, cases] = [letters + unit[0], accents + unit[1], cases + unit[2]];
      else if (strength >= minor.strength) accents += unit[0];
      at += length;
    }
    const levels = [letters, strength >= 2 && accents, (strength >= 3 || caseLevel) && cases, strength >= 4 && text];
    return levels.filter((level) => typeof level === 'string').join(LEVEL_END);
  };
}
