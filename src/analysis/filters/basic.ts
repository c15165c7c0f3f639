import {
  type Factory,
  keepingFilter,
  normalizingFilter,
  stemmingFilter,
  textFilter,
  type TokenFilter,
  tokenwiseFilter,
} from '../components.ts';
import { lowerCase } from '../letter-case.ts';
import { ENGLISH_STOP_WORDS, WordSet, wordSetOf } from '../word-lists.ts';
import { porterStem } from './porter-stemmer.ts';

export const BASIC_FILTERS: readonly Factory<TokenFilter>[] = [
  {
    name: 'lowercase',
    className: 'LowerCaseFilterFactory',
    stage: 'core.LowerCaseFilter',
    create: () => normalizingFilter(lowerCase),
  },
  {
    name: 'porterStem',
    className: 'PorterStemFilterFactory',
    stage: 'en.PorterStemFilter',
    create: () => stemmingFilter(porterStem),
  },
  {
    name: 'englishPossessive',
    className: 'EnglishPossessiveFilterFactory',
    stage: 'en.EnglishPossessiveFilter',
    create: () => textFilter((text) => text.replace(/['’＇][sS]$/, '')),
  },
  {
    name: 'stop',
    className: 'StopFilterFactory',
    stage: 'core.StopFilter',
    accepts: ['words', 'format', 'ignoreCase', 'enablePositionIncrements'],
    create(context) {
      const words = wordSetOf(context, 'words') ?? new WordSet(ENGLISH_STOP_WORDS, context.args.bool('ignoreCase'));
      return keepingFilter(({ text }) => !words.has(text));
    },
  },
  {
    name: 'keywordMarker',
    className: 'KeywordMarkerFilterFactory',
    stage: 'miscellaneous.SetKeywordMarkerFilter',
    accepts: ['protected', 'ignoreCase'],
    create(context) {
      const words = wordSetOf(context, 'protected');
      return tokenwiseFilter((token) => {
        if (words?.has(token.text)) token.keyword = true;
      }, true);
    },
  },
];
