// Bytes to text. Bytes that the charset does not allow are an error, never a replacement character.
import { isAscii, isUtf8 } from 'node:buffer';
import type Iconv from 'iconv-lite';
import { badRequest, SolrError } from '../base/errors.ts';
import { lazyRequire } from '../base/package.ts';
import type { TextReader, UpdateReader } from './model.ts';

const iconv: () => typeof Iconv = lazyRequire('iconv-lite');

/** Enough for a byte order mark and an XML declaration. */
const SNIFFED_BYTES = 128;
const REPLACEMENT = '\ufffd';
const MARKS: readonly (readonly [hex: string, charset: string])[] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

/**
 * Bytes, read as Latin-1, that Western European text in windows-1252 seldom has: letters of Central European, Turkish,
 * DOS and Mac code pages, symbols inside words, the runs of other alphabets, and UTF-8.
 */
const NOT_WESTERN =
  /[\x8c\x9c](?![ui])|[a-z]\x84|[\x81-\x83\x86-\x8b\x8d-\x90\x98\x9a\x9b\x9d-\x9f\xd0\xdd\xde\xf0\xfd\xfe]|[a-z][\x80\x85\x93\x94\x99\xa1-\xac\xaf-\xb3\xb5-\xbf][a-z]|[a-z][\xb3\xb9\xc0-\xd6]|[\xa1-\xff]{4}|[\xb1-\xb9\xbc-\xbe][\xa1-\xff]|[\xc2\xc3][\x80-\xbf]/g;

/** Whether bytes, given as Latin-1, can be taken for windows-1252. `oddShare` of those beyond ASCII may look otherwise. */
export function looksWestern(bytes: string, oddShare: number = 0): boolean {
  const count = (pattern: RegExp): number => bytes.match(pattern)?.length ?? 0;
  return count(NOT_WESTERN) <= oddShare * count(/[\x80-\xff]+/g);
}

export function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

export function charsetOf(contentType: string): string | undefined {
  return /;\s*charset\s*=\s*["']?([^\s;"']+)/i.exec(contentType)?.[1];
}

/** The charset that a byte order mark shows, or the zero bytes of UTF-16 without one. */
export function markedCharset(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4);
  const marked = MARKS.find(([mark]) => start.startsWith(mark))?.[1];
  if (marked || head.length < 4) return marked;
  if (head[0] && !head[1] && head[2] && !head[3]) return 'utf-16le';
  return !head[0] && head[1] && !head[2] && head[3] ? 'utf-16be' : undefined;
}

/** The charset that an XML declaration names. One that can be read as ASCII is not in UTF-16, whatever it says. */
export function declaredCharset(head: Buffer): string | undefined {
  return /^\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf-?16)([\w.:-]+)/i.exec(
    head.toString('latin1', 0, SNIFFED_BYTES),
  )?.[1];
}

/** The length of `bytes` without a last character that is cut short. */
function wholeUtf8Length(bytes: Buffer): number {
  for (let back = 1; back <= 3 && back <= bytes.length; back++) {
    const byte = bytes[bytes.length - back];
    if (byte < 0x80) break;
    if (byte >= 0xc0) return Math.clz32(~byte << 24) > back ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

/** Decodes one charset, chunk by chunk. */
export class StrictDecoder {
  readonly #other?: ReturnType<typeof Iconv.getDecoder>;
  #rest: Buffer = Buffer.alloc(0);
  #line = 1;
  #isAtStart = true;

  constructor(
    private readonly charset: string,
    private readonly remedy: string,
  ) {
    if (/^utf-?8$/i.test(charset)) return;
    const name: string = charset;
    if (!iconv().encodingExists(name)) throw new SolrError(415, `Unsupported charset "${charset}". Use UTF-8.`);
    this.#other = iconv().getDecoder(name);
  }

  decode(bytes: Buffer, isLast: boolean): string {
    let text = this.#other
      ? this.#other.write(bytes) + ((isLast && this.#other.end()) || '')
      : this.#utf8(bytes, isLast);
    if (this.#other && !/^utf/i.test(this.charset) && text.includes(REPLACEMENT)) throw this.#error(text);
    if (this.#isAtStart && text !== '') {
      this.#isAtStart = false;
      if (text[0] === '\ufeff') text = text.slice(1);
    }
    this.#line += countLines(text);
    return text;
  }

  #utf8(chunk: Buffer, isLast: boolean): string {
    const bytes = this.#rest.length > 0 ? Buffer.concat([this.#rest, chunk]) : chunk;
    const whole = isLast ? bytes : bytes.subarray(0, wholeUtf8Length(bytes));
    this.#rest = Buffer.from(bytes.subarray(whole.length));
    if (isAscii(whole)) return whole.toString('latin1');
    if (!isUtf8(whole)) throw this.#error(whole.toString());
    return whole.toString();
  }

  #error(garbled: string): Error {
    const line = this.#line + countLines(garbled.slice(0, garbled.indexOf(REPLACEMENT)));
    return badRequest(`The text at line ${line} is not valid ${this.charset.toUpperCase()}. ${this.remedy}`);
  }
}

/** V8 maps fresh memory for each string over 128 KB, which costs more than reading it. */
const SLICE_BYTES = 60_000;

/** Feeds `reader` the text of a body. A byte order mark counts most, then the header, then an XML declaration. */
export function decodeFor(reader: TextReader, contentType: string): UpdateReader {
  const remedy = 'Send UTF-8, or name the encoding in the Content-Type, as in "; charset=windows-1252".';
  let head: Buffer = Buffer.alloc(0);
  let decoder: StrictDecoder | undefined;
  const feed = (chunk: Buffer, isLast: boolean): void => {
    let bytes = chunk;
    if (!decoder) {
      bytes = head = head.length === 0 && chunk.length >= SNIFFED_BYTES ? chunk : Buffer.concat([head, chunk]);
      if (head.length < SNIFFED_BYTES && !isLast) return;
      decoder = new StrictDecoder(
        markedCharset(head) ?? charsetOf(contentType) ?? declaredCharset(head) ?? 'utf-8',
        remedy,
      );
    }
    for (let start = 0, end = -1; end < bytes.length; start = end) {
      end = start + SLICE_BYTES;
      reader.write(decoder.decode(bytes.subarray(start, end), isLast && end >= bytes.length));
    }
  };
  return {
    write: (chunk) => feed(Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length), false),
    end() {
      feed(Buffer.alloc(0), true);
      reader.end();
    },
  };
}
