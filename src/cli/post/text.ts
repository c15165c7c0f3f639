// Works out an input's encoding and reads it as text.
import { SolrError } from '../../base/errors.ts';
import { declaredCharset, looksWestern, markedCharset, StrictDecoder } from '../../formats/decoding.ts';
import { firstChunk, type Input } from './inputs.ts';

const REMEDY = 'Name the encoding with --encoding, such as windows-1252, windows-1250, macintosh or shift_jis.';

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
    if (!looksWestern(bytes)) return undefined;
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
