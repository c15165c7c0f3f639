// The word lists that factories name in attributes such as `words` and `protected`.
import { badRequest } from '../base/errors.ts';
import { lazy } from '../base/package.ts';
import type { Resources } from '../base/resources.ts';
import type { FactoryContext } from './components.ts';
import { lowerCase } from './letter-case.ts';

export const ENGLISH_STOP_WORDS: readonly string[] =
  'a an and are as at be but by for if in into is it no not of on or such that the their then there these they this to was will with'.split(
    ' ',
  );

export const FRENCH_ARTICLES = 'c d j l m n s t qu jusqu lorsqu puisqu quoiqu';

/** Configsets name this list inside Lucene's jar. It removes punctuation, all of which the tokenizer turns into commas. */
const SMART_CHINESE_STOP_WORDS = 'org/apache/lucene/analysis/cn/smart/stopwords.txt';

export class WordSet {
  readonly #words: () => ReadonlySet<string>;

  /** A function is called on first use: schemas declare many languages that their documents never have. */
  constructor(
    words: Iterable<string> | (() => Iterable<string>),
    readonly ignoreCase: boolean = false,
  ) {
    this.#words = lazy(() => {
      const listed = typeof words === 'function' ? words() : words;
      return new Set(ignoreCase ? Array.from(listed, (word) => lowerCase(word)) : listed);
    });
  }

  get size(): number {
    return this.#words().size;
  }

  has(word: string): boolean {
    return this.#words().has(this.ignoreCase ? lowerCase(word) : word);
  }
}

/** Java's `String.trim`, which takes control characters and spaces but no other blanks. */
export function trimControls(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && text.charCodeAt(start) <= 32) start++;
  while (end > start && text.charCodeAt(end - 1) <= 32) end--;
  return text.slice(start, end);
}

/** Splits a comma-separated attribute, in which `\,` is a comma. */
export function splitList(list: string): string[] {
  return list
    .split(/(?<!\\),/)
    .map((item) => item.replaceAll('\\,', ',').trim())
    .filter(Boolean);
}

/** The trimmed lines of comma-separated files, without blank lines and `#` comments. */
export function readLines(resources: Resources, files: string): string[] {
  return splitList(files)
    .flatMap((file) => (file === SMART_CHINESE_STOP_WORDS ? [','] : resources.text(file).split('\n')))
    .filter((line) => !line.startsWith('#'))
    .map(trimControls)
    .filter(Boolean);
}

/** The words of comma-separated files: one a line (`wordset`), or several a line with `|` comments (`snowball`). */
function readWords(resources: Resources, files: string, format: string = 'wordset'): string[] {
  if (format.toLowerCase() === 'wordset') return readLines(resources, files);
  if (format.toLowerCase() !== 'snowball') throw badRequest(`Unknown format "${format}": use wordset or snowball.`);
  return splitList(files).flatMap(
    (file) =>
      resources
        .text(file)
        .replace(/\|.*/g, '')
        .match(/[^ \t-\r]+/g) ?? [],
  );
}

/** The words in the files that `attribute` names, if it is given. Honours `format` and `ignoreCase`. */
export function wordSetOf(
  { args, resources }: Pick<FactoryContext, 'args' | 'resources'>,
  attribute: string,
  ignoreCase: boolean = args.bool('ignoreCase', false),
): WordSet | undefined {
  const files = args.get(attribute);
  if (!files) return undefined;
  const format = args.get('format');
  // A missing file or an unknown format must show when the schema loads.
  for (const file of splitList(files)) if (file !== SMART_CHINESE_STOP_WORDS) resources.bytes(file);
  readWords(resources, '', format);
  return new WordSet(() => readWords(resources, files, format), ignoreCase);
}

const ESCAPED_CONTROLS: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', b: '\b', f: '\f' };

/** Reads the backslash escapes of mapping and character type files. */
export function unescapeRule(text: string): string {
  return text.replace(/\\(?:u([\da-fA-F]{4})|(.))/gs, (_, hex: string | undefined, character: string) =>
    hex ? String.fromCharCode(parseInt(hex, 16)) : (ESCAPED_CONTROLS[character] ?? character),
  );
}
