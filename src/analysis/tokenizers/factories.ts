import type { Params } from '../../base/params.ts';
import { boundedInt, oneOf } from '../arguments.ts';
import type { Factory, Tokenizer } from '../components.ts';
import { lowerCase } from '../letter-case.ts';
import { letterRuns, nonUnicodeWhitespaceRuns, nonWhitespaceRuns } from './character-runs.ts';
import { spanTokenizer } from './spans.ts';
import { standardTokenizer } from './standard.ts';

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
      const runs =
        oneOf(args, 'rule', ['java', 'unicode'], 'java') === 'java' ? nonWhitespaceRuns : nonUnicodeWhitespaceRuns;
      return spanTokenizer(runs(longestToken(args, 'maxTokenLen')));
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
    stage: 'core.LowerCaseTokenizer',
    accepts: ['maxTokenLen'],
    create: ({ args }) => lowerCaseTokenizer(longestToken(args, 'maxTokenLen')),
  },
];
