import { decodeCodePage } from '../charset.ts';
import { type Property, setProperty } from '../metadata.ts';
import type { FormatReader } from '../model.ts';
import { paragraphs } from '../tree.ts';

const TOKEN = /\\([a-z]+)(-?\d+)? ?|\\'([0-9a-f]{2})|\\([^])|([{}])|[\r\n]+|([^\\{}\r\n]+)/giy;
const CHARACTERS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    ...{ par: '\n', line: '\n', row: '\n', page: '\n', sect: '\n', '\n': '\n', '\r': '\n', cell: '\t', tab: '\t' },
    ...{ emdash: '—', endash: '–', bullet: '•', lquote: '‘', rquote: '’', ldblquote: '“', rdblquote: '”' },
    ...{ emspace: ' ', enspace: ' ', '~': '\u00a0', _: '-' },
  }),
);
const PROPERTIES: ReadonlyMap<string, Property> = new Map<string, Property>([
  ['title', 'title'],
  ['author', 'author'],
  ['subject', 'subject'],
  ['keywords', 'keywords'],
  ['doccomm', 'description'],
]);
const HIDDEN: ReadonlySet<string> = new Set([
  '*',
  'fonttbl',
  'colortbl',
  'stylesheet',
  'info',
  'pict',
  'fldinst',
  'listtext',
  'deleted',
]);
/** Text that stands apart from the words around it. */
const ASIDE = /^((head|foot)er[lrf]?|footnote)$/;
/** By a font's `\fcharset`. */
const CODE_PAGES: Readonly<Record<number, number>> = {
  ...{ 77: 10000, 128: 932, 129: 949, 134: 936, 136: 950, 161: 1253, 162: 1254, 163: 1258 },
  ...{ 177: 1255, 178: 1256, 186: 1257, 204: 1251, 222: 874, 238: 1250 },
};

interface Group {
  /** Where its text goes. */
  target: Property | 'body' | 'nowhere';
  font: number;
  /** How many characters follow each `\u` for readers without Unicode. */
  fallbackLength: number;
  isAside?: boolean;
}

class RtfReader {
  readonly texts = new Map<Group['target'], string>();
  readonly #outer: Group[] = [];
  readonly #fontPages = new Map<number, number | undefined>();
  #group: Group = { target: 'body', font: 0, fallbackLength: 1 };
  #codePage = 1252;
  /** One character may take several bytes, so they wait here as Latin-1. */
  #bytes = '';
  #toSkip = 0;

  read(source: string): void {
    const tokens = new RegExp(TOKEN);
    for (let token; (token = tokens.exec(source));) {
      const [, word, number, hex, symbol, brace, text] = token;
      if (hex) this.#takeBytes(String.fromCharCode(parseInt(hex, 16)));
      else if (text ?? (symbol && '\\{}'.includes(symbol))) this.#takeBytes(text ?? symbol);
      else if (word === 'bin') tokens.lastIndex += Math.max(Number(number ?? 0), 0);
      else if (brace ?? word ?? symbol) {
        this.#flush();
        if (brace === '{') this.#outer.push({ ...this.#group });
        else if (brace) this.#closeGroup();
        else this.#control(word ?? symbol, Number(number ?? 0));
      }
    }
    this.#flush();
  }

  #closeGroup(): void {
    const outer = this.#outer.pop() ?? this.#group;
    if (this.#group.isAside && !outer.isAside) this.#write('\n');
    this.#group = outer;
  }

  #control(word: string, number: number): void {
    const group = this.#group;
    if (word === 'u') {
      this.#write(String.fromCharCode(number));
      this.#toSkip = group.fallbackLength;
    } else if (word === 'uc') group.fallbackLength = number;
    else if (word === 'f') group.font = number;
    else if (word === 'fcharset') this.#fontPages.set(group.font, CODE_PAGES[number]);
    else if (word === 'ansicpg') this.#codePage = number || this.#codePage;
    else if (HIDDEN.has(word)) group.target = 'nowhere';
    else if (PROPERTIES.has(word)) this.texts.set((group.target = PROPERTIES.get(word) ?? 'nowhere'), '');
    else if (ASIDE.test(word)) {
      group.isAside = true;
      this.#write('\n');
    } else this.#write(CHARACTERS.get(word) ?? '');
  }

  #takeBytes(bytes: string): void {
    if (this.#group.target !== 'nowhere') this.#bytes += bytes.slice(this.#toSkip);
    this.#toSkip = Math.max(this.#toSkip - bytes.length, 0);
  }

  #flush(): void {
    const codePage = this.#fontPages.get(this.#group.font) ?? this.#codePage;
    if (this.#bytes) this.#write(decodeCodePage(Buffer.from(this.#bytes, 'latin1'), codePage));
    this.#bytes = '';
    this.#toSkip = 0;
  }

  #write(text: string): void {
    const { target } = this.#group;
    if (target !== 'nowhere') this.texts.set(target, (this.texts.get(target) ?? '') + text);
  }
}

export const readRtf: FormatReader = ({ bytes, metadata }) => {
  const reader = new RtfReader();
  reader.read(bytes.toString('latin1'));
  for (const property of PROPERTIES.values()) setProperty(metadata, property, reader.texts.get(property));
  return paragraphs(reader.texts.get('body') ?? '');
};
