import type { Params } from '../../base/params.ts';
import { boundedInt, oneOf } from '../arguments.ts';
import { CodePoints } from '../code-points.ts';
import type { Factory, Tokenizer } from '../components.ts';
import { allGrams, edgeGrams, type Grams } from '../grams.ts';
import { lowerCase } from '../letter-case.ts';
import { createToken, streamOf, type Token } from '../token.ts';
import { letterRuns, nonUnicodeWhitespaceRuns, nonWhitespaceRuns } from './character-runs.ts';
import { classicTokenizer } from './classic.ts';
import { pathHierarchyTokenizer } from './path-hierarchy.ts';
import { patternTokenizer, simplePatternGaps, simplePatternMatches } from './patterns.ts';
import { spanTokenizer } from './spans.ts';
import { standardTokenizer } from './standard.ts';
import { urlEmailTokenizer } from './url-email.ts';
import { wikipediaTokenizer } from './wikipedia.ts';

const longestToken = (args: Params, name: string): number => boundedInt(args, name, 255, 1, 1024 * 1024);

function wholeText(text: string, spans: Int32Array): number {
  spans[0] = 0;
  spans[1] = text.length;
  return 1;
}

function lowerCaseTokenizer(longest: number): Tokenizer {
  const letters = spanTokenizer(letterRuns(longest));
  return { tokenize: (text) => letters.tokenize(lowerCase(text)), normalize: lowerCase };
}

function gramTokenizer(grams: Grams): Tokenizer {
  return {
    tokenize(text) {
      const points = new CodePoints(text);
      const tokens: Token[] = [];
      grams.each(points.length, (from, to) =>
        tokens.push(createToken(points.slice(from, to), points.offset(from), points.offset(to))),
      );
      return streamOf(tokens, text.length);
    },
  };
}

export const TOKENIZERS: readonly Factory<Tokenizer>[] = [
  {
    name: 'standard',
    className: 'StandardTokenizerFactory',
    stage: 'standard.StandardTokenizer',
    accepts: ['maxTokenLength'],
    create: ({ args }) => standardTokenizer(longestToken(args, 'maxTokenLength')),
  },
  {
    name: 'whitespace',
    className: 'WhitespaceTokenizerFactory',
    stage: 'core.WhitespaceTokenizer',
    accepts: ['rule', 'maxTokenLen'],
    create({ args }) {
      const longest = longestToken(args, 'maxTokenLen');
      if (oneOf(args, 'rule', ['java', 'unicode'], 'java') === 'java') return spanTokenizer(nonWhitespaceRuns(longest));
      return { ...spanTokenizer(nonUnicodeWhitespaceRuns(longest)), stage: 'core.UnicodeWhitespaceTokenizer' };
    },
  },
  {
    name: 'keyword',
    className: 'KeywordTokenizerFactory',
    stage: 'core.KeywordTokenizer',
    accepts: ['maxTokenLen'],
    create: () => spanTokenizer(wholeText),
  },
  {
    name: 'letter',
    className: 'LetterTokenizerFactory',
    stage: 'core.LetterTokenizer',
    accepts: ['maxTokenLen'],
    create: ({ args }) => spanTokenizer(letterRuns(longestToken(args, 'maxTokenLen'))),
  },
  {
    name: 'lowercase',
    className: 'LowerCaseTokenizerFactory',
    stage: 'org.apache.solr.analysis.LowerCaseTokenizer',
    accepts: ['maxTokenLen'],
    create: ({ args }) => lowerCaseTokenizer(longestToken(args, 'maxTokenLen')),
  },

  {
    name: 'classic',
    className: 'ClassicTokenizerFactory',
    stage: 'classic.ClassicTokenizer',
    accepts: ['maxTokenLength'],
    create: ({ args }) => classicTokenizer(longestToken(args, 'maxTokenLength')),
  },
  {
    name: 'uax29UrlEmail',
    className: 'UAX29URLEmailTokenizerFactory',
    stage: 'email.UAX29URLEmailTokenizer',
    accepts: ['maxTokenLength'],
    create: ({ args }) => urlEmailTokenizer(longestToken(args, 'maxTokenLength')),
  },
  {
    name: 'wikipedia',
    className: 'WikipediaTokenizerFactory',
    stage: 'wikipedia.WikipediaTokenizer',
    ignores: ['tokenOutput', 'untokenizedTypes'],
    create: wikipediaTokenizer,
  },
  {
    name: 'nGram',
    className: 'NGramTokenizerFactory',
    stage: 'ngram.NGramTokenizer',
    accepts: ['minGramSize', 'maxGramSize'],
    create: ({ args }) => gramTokenizer(allGrams(args)),
  },
  {
    name: 'edgeNGram',
    className: 'EdgeNGramTokenizerFactory',
    stage: 'ngram.EdgeNGramTokenizer',
    accepts: ['minGramSize', 'maxGramSize', 'side'],
    create: ({ args }) => gramTokenizer(edgeGrams(args)),
  },
  {
    name: 'pathHierarchy',
    className: 'PathHierarchyTokenizerFactory',
    stage: 'path.PathHierarchyTokenizer',
    accepts: ['delimiter', 'replace', 'reverse', 'skip'],
    create: ({ args }) => pathHierarchyTokenizer(args),
  },
  {
    name: 'pattern',
    className: 'PatternTokenizerFactory',
    stage: 'pattern.PatternTokenizer',
    accepts: ['pattern', 'group'],
    create: ({ args }) => patternTokenizer(args),
  },
  {
    name: 'simplePattern',
    className: 'SimplePatternTokenizerFactory',
    stage: 'pattern.SimplePatternTokenizer',
    accepts: ['pattern', 'determinizeWorkLimit', 'maxDeterminizedStates'],
    create: ({ args }) => spanTokenizer(simplePatternMatches(args)),
  },
  {
    name: 'simplePatternSplit',
    className: 'SimplePatternSplitTokenizerFactory',
    stage: 'pattern.SimplePatternSplitTokenizer',
    accepts: ['pattern', 'determinizeWorkLimit', 'maxDeterminizedStates'],
    create: ({ args }) => spanTokenizer(simplePatternGaps(args)),
  },
];
