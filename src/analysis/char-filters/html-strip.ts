import { characterEntitiesHtml4 } from 'character-entities-html4';
import type { FilteredText } from '../components.ts';
import { Rewrite } from './rewrite.ts';

/** These vanish; any other tag becomes a line break. */
const INLINE_TAG =
  /^(?:a|abbr|acronym|b|basefont|bdo|big|cite|code|dfn|em|font|i|img|input|kbd|label|q|s|samp|select|small|span|strike|strong|sub|sup|textarea|tt|u|var)$/;
const TAG_START = /<\s*(\/\s*)?([:_\p{L}][-.:\w\p{L}\p{M}]*)(?=[\s=/>]|$)/uy;
const TAG_PIECE = /=\s*(?:"[^"]*"|'[^']*')|<!--#[^<>]*-->|[^<>=]+|=/y;
const END_TAG_TAIL = /\s*>/y;
const INSTRUCTION = /<\s*\?[^<>]*[/?]>/y;
const ENTITY = /&(?:#(\d+)|#[xX]([\da-fA-F]+)|([a-zA-Z][a-zA-Z\d]*))(?:;|$)/y;
const SURROGATE_PAIR = /&#(5[56]\d{3}|[xX][dD][89abAB]\w\w);&#(5[67]\d{3}|[xX][dD][c-fC-F]\w\w);/y;
const ALSO_UPPER_CASE = /^(?:QUOT|COPY|GT|LT|REG|AMP)$/;
const RAW_TEXT_ENDS: ReadonlyMap<string, RegExp> = new Map([
  ['script', /<!--[^]*?(?:-->|$)|(<\s*\/\s*script\s*>)/gi],
  ['style', /<!--[^]*?(?:-->|$)|(<\s*\/\s*style\s*>)/gi],
]);

function namedEntity(name: string): string | undefined {
  if (name === 'nbsp') return ' ';
  if (name === 'apos') return "'";
  const key = ALSO_UPPER_CASE.test(name) ? name.toLowerCase() : name;
  return Object.hasOwn(characterEntitiesHtml4, key) ? characterEntitiesHtml4[key] : undefined;
}

function numericEntity(point: number): string | undefined {
  if (point > 0x10ffff) return undefined;
  return point >= 0xd800 && point <= 0xdfff ? '\ufffd' : String.fromCodePoint(point);
}

/** Each method takes the offset where some markup may start, and returns the offset to go on from. */
class Stripper {
  readonly #rewrite: Rewrite;

  constructor(
    private readonly html: string,
    private readonly keptTags: ReadonlySet<string>,
  ) {
    this.#rewrite = new Rewrite(html);
  }

  run(): FilteredText {
    const markup = /[<&]/g;
    while (markup.test(this.html)) {
      const at = markup.lastIndex - 1;
      markup.lastIndex =
        this.html[at] === '&' ? this.#entity(at) : this.html[at + 1] === '!' ? this.#declaration(at) : this.#tag(at);
    }
    return this.#rewrite.finish();
  }

  #match(pattern: RegExp, at: number): RegExpExecArray | null {
    pattern.lastIndex = at;
    return pattern.exec(this.html);
  }

  #replace(start: number, end: number, replacement: string): number {
    this.#rewrite.replace(start, end, replacement);
    return end;
  }

  #after(closing: string, from: number): number {
    const found = this.html.indexOf(closing, from);
    return found < 0 ? this.html.length : found + closing.length;
  }

  #entity(at: number): number {
    const pair = this.#match(SURROGATE_PAIR, at);
    const joined = pair && String.fromCharCode(Number(`0${pair[1]}`), Number(`0${pair[2]}`));
    if (joined?.isWellFormed()) return this.#replace(at, SURROGATE_PAIR.lastIndex, joined);
    const match = this.#match(ENTITY, at);
    if (!match) return at + 1;
    const [, decimal, hex, name] = match;
    const character = name ? namedEntity(name) : numericEntity(Number(decimal ?? `0x${hex}`));
    return character === undefined ? at + 1 : this.#replace(at, ENTITY.lastIndex, character);
  }

  #declaration(at: number): number {
    if (this.html.startsWith('<!--', at)) return this.#replace(at, this.#after('-->', at + 4), '');
    if (!this.html.startsWith('<![CDATA[', at)) return this.#replace(at, this.#after('>', at), '');
    const end = this.html.indexOf(']]>', this.#replace(at, at + '<![CDATA['.length, ''));
    return end < 0 ? this.html.length : this.#replace(end, end + 3, '');
  }

  #tag(at: number): number {
    if (this.#match(INSTRUCTION, at)) return this.#replace(at, INSTRUCTION.lastIndex, '');
    const match = this.#match(TAG_START, at);
    if (!match) return at + 1;
    if (TAG_START.lastIndex === this.html.length) return this.#replace(at, this.html.length, '');
    const isEndTag = match[1] !== undefined;
    const end = this.#tagEnd(TAG_START.lastIndex, isEndTag);
    if (end < 0) return at + 1;
    const name = match[2].toLowerCase();
    if (this.keptTags.has(name)) return end;
    const rawTextEnd = isEndTag || this.html[end - 2] === '/' ? undefined : RAW_TEXT_ENDS.get(name);
    if (!rawTextEnd) return this.#replace(at, end, INLINE_TAG.test(name) ? '' : '\n');
    for (let from = end, found; (found = this.#match(rawTextEnd, from)); from = rawTextEnd.lastIndex) {
      if (found[1]) return this.#replace(at, rawTextEnd.lastIndex, '\n');
    }
    return this.#replace(at, this.html.length, '');
  }

  /** The offset after the tag's `>`, or -1 when this is no tag after all. */
  #tagEnd(nameEnd: number, isEndTag: boolean): number {
    if (isEndTag) return this.#match(END_TAG_TAIL, nameEnd) ? END_TAG_TAIL.lastIndex : -1;
    if (this.html[nameEnd] === '/') return this.html[nameEnd + 1] === '>' ? nameEnd + 2 : -1;
    let at = nameEnd;
    while (this.#match(TAG_PIECE, at)) at = TAG_PIECE.lastIndex;
    return this.html[at] === '>' ? at + 1 : -1;
  }
}

/** Removes tags, comments and scripts and decodes entities. `keptTags` are in lower case. */
export function stripHtml(html: string, keptTags: ReadonlySet<string> = new Set()): FilteredText {
  return new Stripper(html, keptTags).run();
}
