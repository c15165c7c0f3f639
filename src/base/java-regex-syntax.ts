// Rewrites a Java regular expression as a JavaScript one for the `v` flag.
import { UnsupportedError } from './errors.ts';
import { blockRange } from './unicode-blocks.ts';

const { raw } = String;

/** The insides of character classes. */
const POSIX_CLASSES: Readonly<Record<string, string>> = {
  Lower: 'a-z',
  Upper: 'A-Z',
  ASCII: raw`\0-\x7f`,
  Alpha: 'a-zA-Z',
  Digit: '0-9',
  Alnum: 'a-zA-Z0-9',
  Punct: raw`\x21-\x2f\x3a-\x40\x5b-\x60\x7b-\x7e`,
  Graph: raw`\x21-\x7e`,
  Print: raw`\x20-\x7e`,
  Blank: raw` \t`,
  Cntrl: raw`\0-\x1f\x7f`,
  XDigit: '0-9a-fA-F',
  Space: raw` \t-\r`,
};
const UNICODE_CLASSES: Readonly<Record<string, string>> = {
  Alnum: raw`\p{Alpha}\p{Nd}`,
  Digit: raw`\p{Nd}`,
  Punct: raw`\p{P}`,
  Space: raw`\p{White_Space}`,
  Blank: raw`\p{Zs}\t`,
  Cntrl: raw`\p{Cc}`,
  Lower: raw`\p{Lower}`,
  Upper: raw`\p{Upper}`,
  Alpha: raw`\p{Alpha}`,
  Word: raw`\p{Alpha}\p{M}\p{Nd}\p{Pc}\p{Join_Control}`,
  WhiteSpace: raw`\p{White_Space}`,
  LD: raw`\p{L}\p{Nd}`,
  LetterOrDigit: raw`\p{L}\p{Nd}`,
  LowerCase: raw`\p{Lower}`,
  UpperCase: raw`\p{Upper}`,
  SpaceChar: raw`\p{Z}`,
  Whitespace: raw`[\p{Z}\t-\r\x1c-\x1f]--[\xa0\u2007\u202f]`,
  ISOControl: raw`\p{Cc}`,
};
const SHORTHANDS: Readonly<Record<string, readonly [ascii: string, unicode?: string]>> = {
  d: ['0-9', UNICODE_CLASSES.Digit],
  w: ['a-zA-Z0-9_', UNICODE_CLASSES.Word],
  s: [POSIX_CLASSES.Space, UNICODE_CLASSES.Space],
  h: [raw`\t\p{Zs}\u180e`],
  v: [raw`\n-\r\x85\u2028\u2029`],
};
const CONTROLS: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', f: '\f', a: '\x07', e: '\x1b' };
const LINE_END = raw`\n\r\x85\u2028\u2029`;
const BEFORE_LAST_LINE_END = raw`(?=(?:\r\n|[${LINE_END}])?$)`;
const ANCHORS: Readonly<Record<string, string>> = {
  A: '^',
  z: '$',
  Z: BEFORE_LAST_LINE_END,
  R: raw`(?:\r\n|[\v\f${LINE_END}])`,
};
const WORD = raw`[\p{L}\p{Nd}\p{Mn}_]`;

/** One character, safe anywhere in a pattern with the `u` or `v` flag. */
export function escapeCharacter(character: string): string {
  return /\w/.test(character) ? character : `\\u{${character.codePointAt(0)?.toString(16)}}`;
}

// A subtraction, because Node 20 gets some repeated negated classes wrong under the `v` flag.
const allBut = (body: string): string => `[\\p{Any}--[${body}]]`;

function propertyClass(name: string, isUnicode: boolean): string {
  if (!isUnicode && Object.hasOwn(POSIX_CLASSES, name)) return POSIX_CLASSES[name];
  const [, prefix = '', bare] = /^(Is|In|java|\w+=)?(.*)$/s.exec(name) ?? [];
  // A block of a later plane is taken to be the script of the same name.
  const block = /^(In|bl\w+=)$/.test(prefix) && blockRange(bare);
  const known = block || UNICODE_CLASSES[bare];
  if (typeof known === 'string') return known;
  const titled = bare.toLowerCase().replace(/(?<![a-z])[a-z]/g, (letter) => letter.toUpperCase());
  for (const candidate of [bare, titled, `sc=${titled}`]) {
    try {
      return new RegExp(`\\p{${candidate}}`, 'v').source;
    } catch {
      // The next spelling may be the one that JavaScript knows.
    }
  }
  return POSIX_CLASSES[bare] ?? `\\p{${name}}`;
}

/** Java's group N is named `$N` in the translation, because atomic matching takes groups of its own. */
export class Translator {
  groupCount = 0;
  #at = 0;
  #atomicGroups = 0;
  #flags: string;
  readonly #source: string;
  readonly names = new Map<string, number>();

  constructor(pattern: string, flags: string) {
    this.#flags = flags;
    this.#source = pattern.replace(
      /\\Q(.*?)(?:\\E|$)|\\./gs,
      (escape, quoted?: string) => quoted?.replace(/[^\w\x80-\uffff]/g, '\\$&') ?? escape,
    );
  }

  translate(): string {
    const text = this.#alternatives();
    if (this.#at < this.#source.length) throw new Error('a ")" was not opened');
    return text;
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.#source);
    if (match) this.#at = pattern.lastIndex;
    return match;
  }

  #has(flag: string): boolean {
    return this.#flags.includes(flag);
  }

  #skipComments(): void {
    if (this.#has('x')) this.#take(/(?:\s|#.*)*/y);
  }

  #alternatives(): string {
    let text = '';
    for (;;) {
      this.#skipComments();
      if (this.#at >= this.#source.length || this.#source[this.#at] === ')') return text;
      const atom = this.#atom();
      this.#skipComments();
      const [, repeat, mode] = this.#take(/([*+?]|\{\d+(?:,\d*)?\})([?+]?)/y) ?? [];
      if (repeat === undefined) text += atom;
      else {
        const repeated = (/^(\(\?<?[=!]|\^)/.test(atom) ? `(?:${atom})` : atom) + repeat;
        text += mode === '+' ? this.#atomic(repeated) : repeated + mode;
      }
    }
  }

  /** A lookahead never backtracks, so matching what it captured makes a group atomic. */
  #atomic(body: string): string {
    const name = `$atomic${this.#atomicGroups++}`;
    return `(?:(?=(?<${name}>${body}))\\k<${name}>)`;
  }

  #atom(): string {
    if (this.#take(/\(/y)) return this.#group();
    if (this.#take(/\[/y)) return this.#characterClass();
    if (this.#take(/\|/y)) return '|';
    if (this.#take(/[*+?]/y)) throw new Error(`there is nothing to repeat at position ${this.#at}`);
    if (this.#take(/\./y)) return this.#has('s') ? raw`\p{Any}` : allBut(this.#has('d') ? '\\n' : LINE_END);
    if (this.#take(/\^/y)) return this.#has('m') ? raw`(?<![^${LINE_END}])(?!$|(?<=\r)\n)` : '^';
    if (this.#take(/\$/y)) return this.#has('m') ? raw`(?![^${LINE_END}]|(?<=\r)\n)` : BEFORE_LAST_LINE_END;
    const [, anchor, number, name] = this.#take(/\\(?:([AzZRbB])|([1-9])|k<(\w+)>)/y) ?? [];
    if (anchor === 'b') return `(?:(?<=${WORD})(?!${WORD})|(?<!${WORD})(?=${WORD}))`;
    if (anchor === 'B') return `(?:(?<=${WORD})(?=${WORD})|(?<!${WORD})(?!${WORD}))`;
    if (anchor) return ANCHORS[anchor];
    if (number ?? name) return `\\k<$${number ?? this.names.get(name)}>`;
    const named = this.#namedClass();
    if (named) return named;
    const character = this.#character();
    const otherCases = this.#otherCases(character, character);
    return otherCases ? `[${escapeCharacter(character)}${otherCases}]` : escapeCharacter(character);
  }

  #group(): string {
    const outerFlags = this.#flags;
    const [, on, off, scope] = this.#take(/\?([a-zA-Z]*)(?:-([a-zA-Z]*))?([:)])/y) ?? [];
    if (scope) this.#flags = [...(outerFlags + on)].filter((flag) => !off?.includes(flag)).join('');
    if (scope === ')') return '';
    let opening = scope ? '?:' : this.#take(/\?(?:<?[=!]|>)/y)?.[0];
    if (opening === undefined) {
      const name = this.#take(/\?<(\w+)>/y)?.[1];
      const number = ++this.groupCount;
      if (name) this.names.set(name, number);
      opening = `?<$${number}>`;
    }
    const body = this.#alternatives();
    if (!this.#take(/\)/y)) throw new Error('a "(" is not closed');
    this.#flags = outerFlags;
    return opening === '?>' ? this.#atomic(body) : `(${opening}${body})`;
  }

  #characterClass(): string {
    const isNegated = this.#take(/\^/y) !== null;
    const operands = [''];
    do {
      this.#skipComments();
      if (this.#take(/&&/y)) operands.push('');
      else
        operands[operands.length - 1] += this.#take(/\[/y)
          ? this.#characterClass()
          : (this.#namedClass() ?? this.#range());
      this.#skipComments();
    } while (!this.#take(/\]/y));
    const sets = operands.filter(Boolean);
    const body = sets.length === 1 ? sets[0] : sets.map((set) => `[${set}]`).join('&&');
    return isNegated ? allBut(body) : `[${body}]`;
  }

  #range(): string {
    const first = this.#character();
    const last = this.#take(/-(?![\][]|\\[dwshvp])/iy) ? this.#character() : first;
    return escapeCharacter(first) + (last === first ? '' : `-${escapeCharacter(last)}`) + this.#otherCases(first, last);
  }

  /** JavaScript's own `i` flag cannot be limited to a group, or to ASCII as Java's is. */
  #otherCases(first: string, last: string): string {
    if (!this.#has('i')) return '';
    const end = Math.min(last.codePointAt(0) ?? 0, this.#has('u') || this.#has('U') ? 0xffff : 0x7f);
    let others = '';
    for (let point = first.codePointAt(0) ?? 0; point <= end; point++) {
      const character = String.fromCharCode(point);
      for (const other of [character.toLowerCase(), character.toUpperCase()]) {
        if (other !== character && other.length === 1) others += other;
      }
    }
    return others;
  }

  #namedClass(): string | undefined {
    const [, shorthand, sign, long, short] = this.#take(/\\(?:([dwshv])|(p)(?:\{([^}]*)\}|(\w)))/iy) ?? [];
    const letter = shorthand ?? sign;
    if (!letter) return undefined;
    const isUnicode = this.#has('U');
    const body = shorthand
      ? (SHORTHANDS[letter.toLowerCase()][isUnicode ? 1 : 0] ?? SHORTHANDS[letter.toLowerCase()][0])
      : propertyClass(long ?? short, isUnicode);
    return letter < 'a' ? allBut(body) : `[${body}]`;
  }

  #character(): string {
    const pair = this.#take(/\\u(d[89ab]\w\w)\\u(d[c-f]\w\w)/iy);
    if (pair) return String.fromCharCode(parseInt(pair[1], 16), parseInt(pair[2], 16));
    const [, hex, octal, control] =
      this.#take(/\\(?:(u[\da-fA-F]{4}|x[\da-fA-F]{2}|x\{[\da-fA-F]+\})|0([0-3]?[0-7]{1,2})|c(.))/y) ?? [];
    if (hex) return String.fromCodePoint(parseInt(hex.replace(/[ux{}]/g, ''), 16));
    if (octal ?? control) return String.fromCharCode(octal ? parseInt(octal, 8) : control.charCodeAt(0) ^ 64);
    const [, backslash, character] = this.#take(/(\\?)(.)/suy) ?? [];
    if (character === undefined || (character === '\\' && !backslash)) throw new Error('it ends too early');
    if (!backslash || !/[a-z]/i.test(character)) return character;
    if ('GXN'.includes(character)) throw new UnsupportedError(`\\${character} is not supported`);
    if (!(character in CONTROLS)) throw new Error(`\\${character} is not an escape`);
    return CONTROLS[character];
  }
}
