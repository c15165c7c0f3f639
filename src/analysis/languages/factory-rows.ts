// Shorthand for rows of the factory tables, whose three names follow from the name of Lucene's class.
import type { Factory, FactoryContext } from '../components.ts';

/** `stage` is as in `Factory`, such as `de.GermanStemFilter`. */
export function row<Component>(
  stage: string,
  create: (context: FactoryContext) => Component,
  accepts: readonly string[] = [],
): Factory<Component> {
  const luceneClass = stage.slice(stage.lastIndexOf('.') + 1);
  const name = luceneClass
    .replace(/(CharFilter|Filter|Tokenizer)$/, '')
    .replace(/^(CJK|ICU|HMM|.)/, (start) => start.toLowerCase());
  return { name, className: `${luceneClass}Factory`, stage, accepts, create };
}
