// The chains behind `<analyzer class="…">`.
import type { AnalyzerSpec } from './analyzer.ts';

/** A tokenizer and then filters, each as a short name and `attribute=value` pairs. */
const CHAINS: Readonly<Record<string, readonly string[]>> = {
  StandardAnalyzer: ['standard', 'lowercase'],
  WhitespaceAnalyzer: ['whitespace'],
  UnicodeWhitespaceAnalyzer: ['whitespace rule=unicode'],
  KeywordAnalyzer: ['keyword'],
  SimpleAnalyzer: ['letter', 'lowercase'],
  StopAnalyzer: ['letter', 'lowercase', 'stop'],
  ClassicAnalyzer: ['classic', 'classic', 'lowercase', 'stop'],
  UAX29URLEmailAnalyzer: ['uax29UrlEmail', 'lowercase', 'stop'],
  EnglishAnalyzer: ['standard', 'englishPossessive', 'lowercase', 'stop', 'porterStem'],
};

export function wholeAnalyzerSpec(className: string): AnalyzerSpec | undefined {
  const shortName = className.slice(className.lastIndexOf('.') + 1);
  if (!Object.hasOwn(CHAINS, shortName)) return undefined;
  const [tokenizer, ...filters] = CHAINS[shortName].map((step) => {
    const [name, ...pairs] = step.split(' ');
    return { attributes: { name, ...Object.fromEntries(pairs.map((pair) => pair.split('='))) } };
  });
  return { charFilters: [], tokenizer, filters };
}
