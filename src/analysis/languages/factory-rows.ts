// What the tables of language factories share.
import type Iconv from 'iconv-lite';
import { badRequest } from '../../base/errors.ts';
import { lazyRequire } from '../../base/package.ts';
import { expandingFilter, type Factory, type FactoryContext, keepingFilter, type TokenFilter } from '../components.ts';
import { stackedToken } from '../token.ts';

const iconv = lazyRequire<typeof Iconv>('iconv-lite');

/** A row whose names all follow from Lucene's class, such as `de.GermanStemFilter`. */
export function row<Component>(
  stage: string,
  create: (context: FactoryContext) => Component,
  accepts: readonly string[] = [],
  ignores: readonly string[] = [],
): Factory<Component> {
  const luceneClass = stage.slice(stage.lastIndexOf('.') + 1);
  const name = luceneClass
    .replace(/(CharFilter|Filter|Tokenizer)$/, '')
    .replace(/^(CJK|ICU|HMM|.)/, (start) => start.toLowerCase());
  return { name, className: `${luceneClass}Factory`, stage, accepts, ignores, create };
}

/** Replaces each token with its variants, all at its position. A token without any stays as it is. */
export function variantsFilter(
  variantsOf: (word: string) => readonly string[],
  sparesKeywords: boolean = false,
): TokenFilter {
  return expandingFilter((token, output) => {
    const [first = token.text, ...others] = sparesKeywords && token.keyword ? [] : variantsOf(token.text);
    token.text = first;
    output.push(token, ...others.map((text) => stackedToken(token, text)));
  }, true);
}

export function partOfSpeechFilter(isDropped: (tag: string) => boolean): TokenFilter {
  return keepingFilter(({ attributes }) => !attributes?.partOfSpeech || !isDropped(attributes.partOfSpeech), false);
}

export function decodeText(bytes: Uint8Array, encoding: string): string {
  const library = iconv();
  const isKnown: boolean = library.encodingExists(encoding);
  if (!isKnown) throw badRequest(`The character encoding "${encoding}" is unknown: convert the file to UTF-8.`);
  return library.decode(Buffer.from(bytes), encoding).replace(/\r\n?/g, '\n');
}
