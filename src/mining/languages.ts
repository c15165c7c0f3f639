import { cached } from '../analysis/languages/rules.ts';
import { stemmerFor } from '../analysis/languages/stemmers.ts';
import { badRequest } from '../base/errors.ts';
import { lazy, lazyRequire } from '../base/package.ts';

export interface Language {
  readonly code: string;
  /** Takes a word in lower case, as do the other members. */
  stem(word: string): string;
  /** A function word, which says nothing about a topic. */
  isStopWord(word: string): boolean;
  /** A word such as "information" or "world": weak alone, but welcome in a phrase. */
  isCommonWord(word: string): boolean;
}

/** Each language's ISO 639-1 code and the key of its list in the `stopword` package. */
// prettier-ignore
const CODES: Readonly<Record<string, readonly [code: string, list?: string]>> = {
  Arabic: ['ar', 'ara'], Armenian: ['hy', 'hye'], Basque: ['eu', 'eus'], Bengali: ['bn', 'ben'],
  Bulgarian: ['bg', 'bul'], Catalan: ['ca', 'cat'], 'Chinese-Simplified': ['zh', 'zho'],
  'Chinese-Traditional': ['zh', 'zho'], Croatian: ['hr', 'hrv'], Czech: ['cs', 'ces'], Danish: ['da', 'dan'],
  Dutch: ['nl', 'nld'], English: ['en', 'eng'], Estonian: ['et', 'est'], Finnish: ['fi', 'fin'], French: ['fr', 'fra'],
  Galician: ['gl', 'glg'], German: ['de', 'deu'], Greek: ['el', 'ell'], Hindi: ['hi', 'hin'], Hungarian: ['hu', 'hun'],
  Indonesian: ['id', 'ind'], Irish: ['ga', 'gle'], Italian: ['it', 'ita'], Japanese: ['ja', 'jpn'],
  Korean: ['ko', 'kor'], Latvian: ['lv', 'lav'], Lithuanian: ['lt', 'lit'], Norwegian: ['no', 'nob'],
  Persian: ['fa', 'fas'], Polish: ['pl', 'pol'], Portuguese: ['pt', 'por'], Brazilian: ['pt', 'porBr'],
  Romanian: ['ro', 'ron'], Russian: ['ru', 'rus'], Serbian: ['sr', 'hrv'], Spanish: ['es', 'spa'],
  Swedish: ['sv', 'swe'], Tamil: ['ta'], Thai: ['th', 'tha'], Turkish: ['tr', 'tur'], Ukrainian: ['uk', 'ukr'],
};

export const LANGUAGE_NAMES: readonly string[] = Object.keys(CODES).sort();

type WordLists = Readonly<Record<string, readonly string[] | undefined>>;
const shortLists = lazyRequire<WordLists>('stopword');
const longLists = lazyRequire<WordLists>('stopwords-iso');

/** The long lists mix function words with common nouns and verbs; their short entries are nearly all the former. */
const LONGEST_FUNCTION_WORD = 3;
/** Without a stemmer, a word's beginning is a fair stand-in for its stem. */
const TRUNCATED_LENGTH = 6;
const MOST_CACHED_STEMS = 100_000;
const POSSESSIVE = /'s$/;
const ELISION = /^(?:[cdjlmnst]|qu|un|[dns]?[aeu]ll)'(?=.)/;
const ELIDING: readonly string[] = ['ca', 'fr', 'it'];

function createLanguage(name: string): Language {
  const [code, list = ''] = CODES[name];
  const common = new Set(longLists()[code]);
  const stop = new Set([...common].filter((word) => word.length <= LONGEST_FUNCTION_WORD));
  for (const word of shortLists()[list] ?? []) stop.add(word);
  const stemmer =
    stemmerFor(name === 'Brazilian' ? 'Portuguese' : name) ??
    ((word: string): string => word.slice(0, TRUNCATED_LENGTH));
  const clitic = ELIDING.includes(code) ? ELISION : POSSESSIVE;
  const bare = (word: string): string => (word.includes("'") ? word.replace(clitic, '') : word);
  return {
    code,
    isStopWord: (word) => stop.has(bare(word)) || (word.includes("'") && common.has(word)),
    isCommonWord: (word) => common.has(bare(word)),
    stem: cached((word) => stemmer(bare(word)), MOST_CACHED_STEMS),
  };
}

const LANGUAGES = new Map(Object.keys(CODES).map((name) => [name, lazy(() => createLanguage(name))]));

/** The proper name of a language given by name or ISO 639-1 code, in any case. */
export function languageName(nameOrCode: string): string | undefined {
  const wanted = nameOrCode.toLowerCase().replace('_', '-');
  const names = Object.keys(CODES);
  return (
    names.find((name) => name.toLowerCase() === wanted) ?? names.find((name) => CODES[name][0] === wanted.split('-')[0])
  );
}

/** Takes one of `LANGUAGE_NAMES`. */
export function languageNamed(name: string): Language {
  const language = LANGUAGES.get(name);
  if (!language) throw badRequest(`Language not available: ${name}`);
  return language();
}
