// Works out an input's encoding and reads it as text.
import { SolrError } from '../../base/errors.ts';
import { declaredCharset, markedCharset, StrictDecoder } from '../../formats/decoding.ts';
import { firstChunk, type Input } from './inputs.ts';

const REMEDY = 'Name the encoding with --encoding, such as windows-1252, windows-1250, macintosh or shift_jis.';

/**
 * Bytes, read as Latin-1, that Western European text in windows-1252 seldom has: letters of Central European, Turkish,
 * DOS and Mac code pages, symbols inside words, the runs of other alphabets, and UTF-8.
 */
const NOT_WESTERN =
  /[\x81-\x84\x86-\x90\x98\x9a-\x9f\xd0\xdd\xde\xf0\xfd\xfe]|[a-z][\x80\x85\x93\x94\x99\xa1-\xac\xaf-\xb3\xb5-\xbf][a-z]|[a-z][\xb3\xb9\xc0-\xd6]|[\xa1-\xff]{4}|[\xb1-\xb9\xbc-\xbe][\xa1-\xff]|[\xc2\xc3][\x80-\xbf]/;

export async function* readText(input: Input, charset: string): AsyncGenerator<string> {
  const decoder = new StrictDecoder(charset, REMEDY);
  for await (const chunk of input.open()) yield decoder.decode(chunk as Buffer, false);
  yield decoder.decode(Buffer.alloc(0), true);
}

/** A word with an accent, for the user to check, if all of the input looks like windows-1252. */
async function westernExample(input: Input): Promise<string | undefined> {
  let example: string | undefined;
  for await (const chunk of input.open()) {
    const bytes = (chunk as Buffer).toString('latin1');
    if (NOT_WESTERN.test(bytes)) return undefined;
    example ??= /\w{0,20}[\x80-\xff][\w\x80-\xff]{0,20}/.exec(bytes)?.[0];
  }
  return example && new StrictDecoder('windows-1252', REMEDY).decode(Buffer.from(example, 'latin1'), true);
}

export async function findCharset(
  input: Input,
  given: string | undefined,
  note: (text: string) => void,
): Promise<string> {
  const head = await firstChunk(input);
  const charset = markedCharset(head) ?? given ?? declaredCharset(head) ?? 'utf-8';
  if (given !== undefined || !/^utf-?8$/i.test(charset)) return charset;
  try {
    for await (const text of readText(input, charset)) void text;
    return charset;
  } catch (error) {
    const example = error instanceof SolrError && (await westernExample(input));
    if (!example) throw error;
    note(`not UTF-8, so read as windows-1252. If "${example}" looks wrong, post it again with --encoding.`);
    return 'windows-1252';
  }
}
