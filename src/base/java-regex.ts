// Java's regular expressions, as configsets have them, on JavaScript's engine. That engine backtracks, so a pattern
// that comes with a request belongs in re2js instead.
import { badRequest, messageOf, UnsupportedError } from './errors.ts';
import { Translator } from './java-regex-syntax.ts';

/** Turns a match into the text that takes its place. */
type Replacer = (match: RegExpExecArray) => string;

/** A compiled Java pattern. Read the groups of its matches with `groupOf`. */
export class JavaPattern {
  readonly groupCount: number;
  readonly #names: ReadonlyMap<string, number>;
  readonly #search: RegExp;
  #searchWithIndices: RegExp | undefined;
  #whole: RegExp | undefined;

  /** `flags` are the letters of Java's inline flags, such as `iu`. */
  constructor(
    readonly source: string,
    flags: string = '',
  ) {
    const translator = new Translator(source, flags);
    try {
      this.#search = new RegExp(translator.translate(), 'gv');
    } catch (error) {
      const message = `Cannot read the regular expression "${source}": ${messageOf(error).replace(/^.*\/gv: /s, '')}.`;
      throw error instanceof UnsupportedError ? new UnsupportedError(message) : badRequest(message);
    }
    this.groupCount = translator.groupCount;
    this.#names = translator.names;
  }

  /** Whether the pattern matches all of `text`. */
  matches(text: string): boolean {
    return (this.#whole ??= new RegExp(`^(?:${this.#search.source})$`, 'v')).test(text);
  }

  /** Every match in order. */
  findAll(text: string): RegExpExecArray[] {
    return allMatches(this.#search, text);
  }

  /** For every match, the start and end of each group by its number; undefined for a group that took no part. */
  findSpans(text: string): (readonly [number, number] | undefined)[][] {
    return allMatches((this.#searchWithIndices ??= new RegExp(this.#search, 'dgv')), text).map(({ indices }) =>
      Array.from({ length: this.groupCount + 1 }, (_, group) =>
        group === 0 ? indices?.[0] : indices?.groups?.[`$${group}`],
      ),
    );
  }

  /** Reads a Java replacement string, with its `$1`, `${name}` and backslash escapes. */
  replacer(replacement: string): Replacer {
    const parts = Array.from(replacement.matchAll(/\\(.)|\$(?:(\d)(\d?)|\{(\w+)\})?|[^\\$]+/gs)).flatMap(
      ([text, escaped, digit, nextDigit, name]): (string | number)[] => {
        if (text[0] !== '$') return [escaped ?? text];
        if (nextDigit && Number(digit + nextDigit) <= this.groupCount) return [Number(digit + nextDigit)];
        const group = this.#names.get(name) ?? Number(digit);
        if (group <= this.groupCount) return [group, nextDigit ?? ''];
        throw badRequest(
          `The replacement "${replacement}" refers to a group that "${this.source}" lacks. Write \\$ for a dollar sign.`,
        );
      },
    );
    return (match) => parts.map((part) => (typeof part === 'string' ? part : groupOf(match, part))).join('');
  }

  /** Replaces the first `limit` matches. */
  replace(text: string, replacer: Replacer, limit: number = Infinity): string {
    let result = '';
    let copied = 0;
    for (const match of allMatches(this.#search, text, limit)) {
      result += text.slice(copied, match.index) + replacer(match);
      copied = match.index + match[0].length;
    }
    return result + text.slice(copied);
  }
}

/** The text of a group by its number in the Java pattern. */
export function groupOf(match: RegExpExecArray, group: number): string | undefined {
  return group === 0 ? match[0] : match.groups?.[`$${group}`];
}

function allMatches(search: RegExp, text: string, limit: number = Infinity): RegExpExecArray[] {
  const matches: RegExpExecArray[] = [];
  search.lastIndex = 0;
  for (let match; matches.length < limit && (match = search.exec(text));) {
    matches.push(match);
    if (match[0] === '') search.lastIndex += (text.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1;
  }
  return matches;
}
