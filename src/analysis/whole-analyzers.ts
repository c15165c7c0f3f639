// The chains behind `<analyzer class="…">`.
import { lazyRequire } from '../base/package.ts';
import type { Resources } from '../base/resources.ts';
import type { AnalyzerSpec } from './analyzer.ts';
import { ENGLISH_STOP_WORDS, FRENCH_ARTICLES } from './word-lists.ts';

const stopLists = lazyRequire<Readonly<Record<string, readonly string[]>>>('stopword');

/** A tokenizer and then filters, each as a short name and `attribute=value` pairs. */
type Steps = readonly string[];

const stop = (language: string): string => `stop words=${language}`;
const snowball = (language: string): string => `snowballPorter language=${language}`;
const stemmed = (language: string, ...filters: Steps): Steps => ['standard', 'lowercase', stop(language), ...filters];
const elided = (language: string, stemmer: string): Steps => [
  'standard',
  `elision articles=${language}-articles ignoreCase=true`,
  'lowercase',
  stop(language),
  stemmer,
];
const indic = (language: string, name: string): Steps => [
  'standard',
  'lowercase',
  'decimalDigit',
  'indicNormalization',
  `${name}Normalization`,
  stop(language),
  `${name}Stem`,
];

const CHAINS: Readonly<Record<string, Steps>> = {
  Standard: ['standard', 'lowercase'],
  Whitespace: ['whitespace'],
  UnicodeWhitespace: ['whitespace rule=unicode'],
  Keyword: ['keyword'],
  Simple: ['letter', 'lowercase'],
  Stop: ['letter', 'lowercase', 'stop'],
  Classic: ['classic', 'classic', 'lowercase', 'stop'],
  UAX29URLEmail: ['uax29UrlEmail', 'lowercase', 'stop'],
  English: ['standard', 'englishPossessive', 'lowercase', 'stop', 'porterStem'],
  Arabic: stemmed('ara', 'decimalDigit', 'arabicNormalization', 'arabicStem'),
  Armenian: stemmed('hye', snowball('Armenian')),
  Basque: stemmed('eus', snowball('Basque')),
  Bengali: indic('ben', 'bengali'),
  Brazilian: stemmed('porBr', 'brazilianStem'),
  Bulgarian: stemmed('bul', 'bulgarianStem'),
  Catalan: elided('cat', snowball('Catalan')),
  CJK: ['standard', 'cjkWidth', 'lowercase', 'cjkBigram', stop('cjk')],
  Czech: stemmed('ces', 'czechStem'),
  Danish: stemmed('dan', snowball('Danish')),
  Dutch: stemmed('nld', snowball('Dutch')),
  Estonian: stemmed('est', snowball('Estonian')),
  Finnish: stemmed('fin', snowball('Finnish')),
  French: elided('fra', 'frenchLightStem'),
  Galician: stemmed('glg', 'galicianStem'),
  German: stemmed('deu', 'germanNormalization', 'germanLightStem'),
  Greek: ['standard', 'greekLowerCase', stop('ell'), 'greekStem'],
  Hindi: indic('hin', 'hindi'),
  Hungarian: stemmed('hun', snowball('Hungarian')),
  Indonesian: stemmed('ind', 'indonesianStem'),
  Irish: [
    'standard',
    'elision articles=gle-articles ignoreCase=true',
    'irishLowerCase',
    stop('gle'),
    snowball('Irish'),
  ],
  Italian: elided('ita', 'italianLightStem'),
  Japanese: [
    'japanese',
    'japaneseBaseForm',
    'japanesePartOfSpeechStop',
    'cjkWidth',
    stop('jpn'),
    'japaneseKatakanaStem',
    'lowercase',
  ],
  Korean: ['korean', 'koreanPartOfSpeechStop', 'koreanReadingForm', 'lowercase'],
  Latvian: stemmed('lav', 'latvianStem'),
  Lithuanian: stemmed('lit', snowball('Lithuanian')),
  Nepali: ['standard', 'lowercase', 'decimalDigit', 'indicNormalization', snowball('Nepali')],
  Norwegian: stemmed('nob', snowball('Norwegian')),
  Persian: [
    'standard',
    'lowercase',
    'decimalDigit',
    'arabicNormalization',
    'persianNormalization',
    stop('fas'),
    'persianStem',
  ],
  Polish: stemmed('pol', 'stempelPolishStem'),
  Portuguese: stemmed('por', 'portugueseLightStem'),
  Romanian: stemmed('ron', snowball('Romanian')),
  Russian: stemmed('rus', snowball('Russian')),
  Serbian: ['standard', 'lowercase', snowball('Serbian'), 'serbianNormalization'],
  SmartChinese: ['hmmChinese', 'porterStem', stop('smart-chinese')],
  Sorani: ['standard', 'soraniNormalization', 'lowercase', 'decimalDigit', stop('kur'), 'soraniStem'],
  Spanish: stemmed('spa', 'spanishLightStem'),
  Swedish: stemmed('swe', snowball('Swedish')),
  Tamil: ['standard', 'lowercase', 'decimalDigit', 'indicNormalization', snowball('Tamil')],
  Telugu: ['standard', 'decimalDigit', 'indicNormalization', 'teluguNormalization', 'teluguStem'],
  Thai: ['thai', 'lowercase', 'decimalDigit', stop('tha')],
  Turkish: ['standard', 'apostrophe', 'turkishLowercase', stop('tur'), snowball('Turkish')],
};

const OWN_LISTS: Readonly<Record<string, string>> = {
  cjk: [...ENGLISH_STOP_WORDS.filter((word) => word !== 'an'), 's', 't', 'www'].join(' '),
  'smart-chinese': ',',
  'cat-articles': 'd l m n s t',
  'fra-articles': FRENCH_ARTICLES,
  'gle-articles': 'b d m',
  'ita-articles': 'agl all c d dagl dall degl dell gl l m negl nell pell s sugl sull t un v',
};

const wordList = (name: string): string => (OWN_LISTS[name]?.split(' ') ?? stopLists()[name]).join('\n');

/** The word lists that these chains name. */
export const WHOLE_ANALYZER_RESOURCES: Resources = {
  exists: () => true,
  text: wordList,
  bytes: (name) => Buffer.from(wordList(name)),
};

export function wholeAnalyzerSpec(className: string): AnalyzerSpec | undefined {
  const shortName = /(\w+)Analyzer$/.exec(className)?.[1] ?? '';
  if (!Object.hasOwn(CHAINS, shortName)) return undefined;
  const [tokenizer, ...filters] = CHAINS[shortName].map((step) => {
    const [name, ...pairs] = step.split(' ');
    return { attributes: { name, ...Object.fromEntries(pairs.map((pair) => pair.split('='))) } };
  });
  return { charFilters: [], tokenizer, filters };
}
