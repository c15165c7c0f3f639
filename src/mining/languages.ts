import { cached, type Rewrite } from '../analysis/languages/rules.ts';
import { stemmerFor } from '../analysis/languages/stemmers.ts';
import { badRequest } from '../base/errors.ts';
import { lazy, lazyRequire } from '../base/package.ts';

export interface Language {
  readonly code: string;
  /** Takes a word in lower case, as do the two tests. */
  stem(word: string): string;
  /** A function word, which says nothing about a topic. */
  isStopWord(word: string): boolean;
  /** A word such as "information" or "world": weak alone, but welcome in a phrase. */
  isCommonWord(word: string): boolean;
  /** A text in any case, without an article such as the "l'" of "l'été" at its start. */
  withoutElision(text: string): string;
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
const openCc = lazyRequire<{ Converter(options: { from: string; to: string }): Rewrite }>('opencc-js/t2cn');

/** The long lists mix function words with common nouns and verbs; their short entries are nearly all the former. */
const LONGEST_FUNCTION_WORD = 3;
/** The short English entries that names begin or end with, as in "New York" and "Big Ten". */
const SHORT_NAME_WORDS = 'act big buy cry fix low man men net new old run saw sec six ten top two uk un ups web'.split(
  ' ',
);
const SHARED_STEMMERS: Readonly<Record<string, string>> = { Brazilian: 'Portuguese', Croatian: 'Serbian' };
const POSSESSIVE = /'s$/;
const ELISION = /^(?:[cdjlmnst]|qu|un|[dns]?[aeu]ll)['’](?=.)/i;
const ELIDING: readonly string[] = ['ca', 'fr', 'it'];

const normalized = (word: string): string => word.normalize('NFKC');

function createLanguage(name: string): Language {
  const [code] = CODES[name];
  const common = new Set(longLists()[code]?.map(normalized));
  const stop = new Set([...common].filter((word) => word.length <= LONGEST_FUNCTION_WORD));
  if (code === 'en') for (const word of SHORT_NAME_WORDS) stop.delete(word);
  for (const word of functionWords(name)) stop.add(word);
  // Chinese, Japanese and Thai words have none, and need none.
  const stemmer = stemmerFor(SHARED_STEMMERS[name] ?? name) ?? ((word: string): string => word);
  const clitic = ELIDING.includes(code) ? ELISION : POSSESSIVE;
  const withoutClitic = (word: string): string => (word.includes("'") ? word.replace(clitic, '') : word);
  // The Chinese lists are in simplified characters, and results often mix the two kinds.
  const bare = code === 'zh' ? cached(openCc().Converter({ from: 't', to: 'cn' })) : withoutClitic;
  return {
    code,
    isStopWord: (word) => stop.has(bare(word)) || (word.includes("'") && common.has(word)),
    isCommonWord: (word) => common.has(bare(word)),
    withoutElision: (text) => (clitic === ELISION ? text.replace(ELISION, '') : text),
    stem: (word) => stemmer(bare(word)),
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

/** The most frequent function words of one of `LANGUAGE_NAMES`. */
export function functionWords(name: string): readonly string[] {
  return shortLists()[CODES[name][1] ?? '']?.map(normalized) ?? [];
}

/** Takes one of `LANGUAGE_NAMES`. */
export function languageNamed(name: string): Language {
  const language = LANGUAGES.get(name);
  if (!language) throw badRequest(`Language not available: ${name}`);
  return language();
}
