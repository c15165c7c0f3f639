import type { Tokenizer } from '../components.ts';
import { ruleTokenizers } from './spans.ts';
import { wordBreakRules } from './word-break-rules.ts';

/** Splits at Unicode's word boundaries, and wherever a token reaches the given length. */
export const standardTokenizer: (longest: number) => Tokenizer = ruleTokenizers(wordBreakRules);
