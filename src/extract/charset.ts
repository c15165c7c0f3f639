import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { declaredCharset, looksWestern, markedCharset, StrictDecoder } from '../formats/decoding.ts';

const REMEDY = 'Name the encoding in the Content-Type, as in "text/plain; charset=windows-1251", or with --encoding.';
/** A long text has a foreign name or a symbol here and there. */
const ODD_SHARE = 0.05;
const WINDOWS_CODE_PAGES: Readonly<Record<number, string>> = { 1200: 'utf-16le', 10000: 'macintosh', 65001: 'utf-8' };

/** Text in any other code page fails as UTF-8, and is not stored garbled. */
const guessCharset = (bytes: Buffer): string =>
  !isUtf8(bytes) && looksWestern(bytes.toString('latin1'), ODD_SHARE) ? 'windows-1252' : 'UTF-8';

/** A byte order mark counts most, then `named`, then an XML declaration. */
export function decodeText(bytes: Buffer, named?: string): { text: string; charset: string } {
  const given = markedCharset(bytes) ?? named ?? declaredCharset(bytes) ?? guessCharset(bytes);
  // Pages that say Latin-1 mean its Windows superset.
  const charset = /^(iso-8859-1|latin1)$/i.test(given) ? 'windows-1252' : given;
  return { text: new StrictDecoder(charset, REMEDY).decode(bytes, true), charset: given.replace(/^utf/, 'UTF') };
}

export function decodeCodePage(bytes: Buffer, codePage: number): string {
  return iconv.decode(bytes, WINDOWS_CODE_PAGES[codePage] ?? `cp${codePage}`);
}
