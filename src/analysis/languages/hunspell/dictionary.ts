// Reads Hunspell's affix and word files, as far as stemming needs them.
import { badRequest } from '../../../base/errors.ts';
import { appendTo } from '../../../base/lists-by-key.ts';
import { decodeText } from '../factory-rows.ts';

export interface Affix {
  readonly flag: string;
  readonly strip: string;
  /** What the word must start or end with once the affix is undone. */
  readonly condition: RegExp | undefined;
  readonly combines: boolean;
  /** The flags of the affixes that may be added on top of this one. */
  readonly flags: readonly string[];
}

export interface Root {
  readonly flags: readonly string[];
  /** From an `st:` field, for irregular forms. */
  readonly stem: string | undefined;
}

/** Conditions know only `.` and character classes, so they match in linear time. */
function compileCondition(condition: string, isPrefix: boolean): RegExp | undefined {
  if (condition === '.') return undefined;
  const escape = (text: string): string =>
    text.replace(/[^\p{L}\p{N}]/gu, (sign) => `\\u{${sign.codePointAt(0)?.toString(16) ?? ''}}`);
  const source = condition.replace(
    /\[(\^?)([^\]]*)\]?|[^.]/gu,
    (part, negation: string, members: string | undefined) =>
      members === undefined ? escape(part) : `[${negation}${escape(members)}]`,
  );
  return new RegExp(isPrefix ? `^${source}` : `${source}$`, 'u');
}

export class HunspellDictionary {
  /** Affixes by the text that they add. */
  readonly prefixes: Map<string, Affix[]> = new Map();
  readonly suffixes: Map<string, Affix[]> = new Map();
  readonly roots: Map<string, Root[]> = new Map();
  /** The affix file's lines by their first word. */
  readonly #directives = new Map<string, string[][]>();

  constructor(
    affixFile: Uint8Array,
    wordFiles: readonly Uint8Array[],
    readonly ignoreCase: boolean,
  ) {
    const declared = /^(?:\xef\xbb\xbf)?SET\s+(\S+)/m.exec(Buffer.from(affixFile).toString('latin1'))?.[1];
    const encoding = declared?.replace(/^microsoft-/, '').replace(/-2533$/, '') ?? 'ISO8859-1';
    for (const line of decodeText(affixFile, encoding).split('\n')) {
      const [name = '', ...values] = line.trim().split(/\s+/);
      appendTo(this.#directives, name, values);
    }
    this.#readAffixes('PFX', this.prefixes);
    this.#readAffixes('SFX', this.suffixes);
    for (const file of wordFiles)
      for (const line of decodeText(file, encoding).split('\n').slice(1)) this.#readRoot(line);
  }

  option(name: string): string | undefined {
    const line = this.#directives.get(name)?.[0];
    return line && (line[0] ?? '');
  }

  /** Applies the `ICONV` or `OCONV` table, longest match first. */
  convert(table: 'ICONV' | 'OCONV', text: string): string {
    const pairs = this.#directives.get(table)?.filter(([from, to]) => to !== undefined && text.includes(from));
    if (!pairs?.length) return text;
    pairs.sort((a, b) => b[0].length - a[0].length);
    let result = '';
    for (let at = 0; at < text.length;) {
      const pair = pairs.find(([from]) => text.startsWith(from, at));
      result += pair?.[1] ?? text.charAt(at);
      at += pair?.[0].length ?? 1;
    }
    return result;
  }

  /** Brings a word into the form in which it is looked up. */
  clean(word: string): string {
    let text = this.convert('ICONV', word);
    for (const ignored of this.option('IGNORE') ?? '') text = text.replaceAll(ignored, '');
    return this.ignoreCase ? text.toLowerCase() : text;
  }

  #flags(written: string): string[] {
    const text = this.#directives.get('AF')?.[Number(written) || -1]?.[0] ?? written;
    const format = this.option('FLAG');
    if (format === 'num') return text.split(',');
    return format === 'long' ? (text.match(/../g) ?? []) : [...text];
  }

  #readAffixes(kind: 'PFX' | 'SFX', affixes: Map<string, Affix[]>): void {
    let left = 0;
    let combines = false;
    for (const values of this.#directives.get(kind) ?? []) {
      if (values.length < 3) throw badRequest(`The affix rule "${kind} ${values.join(' ')}" has too few parts.`);
      const [flag, strip, addition, condition = '.'] = values;
      if (left-- <= 0) {
        combines = strip === 'Y';
        left = Number(addition) || 0;
        continue;
      }
      const [text, flags = ''] = addition.split('/');
      appendTo(affixes, text === '0' ? '' : this.clean(text), {
        flag,
        strip: strip === '0' ? '' : this.clean(strip),
        condition: compileCondition(condition, kind === 'PFX'),
        combines,
        flags: this.#flags(flags),
      });
    }
  }

  #readRoot(line: string): void {
    const found = /^((?:\\.|[^/\t#])(?:\\.|[^/\t])*?)(?:\/(\S*))?(?:\s+(\w\w:.*)|\t(.*)|\s*)$/.exec(line);
    if (!found) return;
    const [, word, flags = '', fields = '', otherFields = ''] = found;
    const morphology = this.#directives.get('AM')?.[Number(otherFields) || -1]?.join(' ') ?? fields + otherFields;
    appendTo(this.roots, this.clean(word.replace(/\\(.)/g, '$1')), {
      flags: this.#flags(flags),
      stem: /\bst:(\S+)/.exec(morphology)?.[1],
    });
  }
}
