// A cursor mark is the sort keys of the last document of a page.
import { badRequest } from '../base/errors.ts';
import { BY_INDEX_ORDER, type SortKey } from '../search/sort.ts';
import type { Search } from './component.ts';

const FIRST_PAGE = '*';

export function encodeCursor(keys: readonly SortKey[]): string {
  return Buffer.from(JSON.stringify(keys.map((key) => (typeof key)[0] + String(key)))).toString('base64url');
}

function decodeKey(text: string): SortKey {
  if (text[0] === 's') return text.slice(1);
  if (text[0] === 'b') return BigInt(text.slice(1));
  if (text[0] === 'n') return Number(text.slice(1));
  throw new Error('not a key');
}

/** The keys after which the page starts; undefined for the first page. */
export function decodeCursor(mark: string, { sort, start, definition }: Search): SortKey[] | undefined {
  const key = definition.schema.uniqueKey?.name;
  if (key === undefined)
    throw badRequest('Cursor functionality is not available unless the schema defines a uniqueKey.');
  if (!sort.some(({ source }) => source.field?.name === key)) {
    throw badRequest(
      `Cursor functionality requires a sort containing a uniqueKey field tie breaker: add "${key} asc".`,
    );
  }
  if (sort.some(({ source }) => source === BY_INDEX_ORDER)) {
    throw badRequest('Cursor functionality can not be used with internal doc ordering sort: _docid_');
  }
  if (start !== 0) throw badRequest('Cursor functionality requires start=0.');
  if (mark === FIRST_PAGE) return undefined;
  try {
    const keys = (JSON.parse(Buffer.from(mark, 'base64url').toString()) as string[]).map(decodeKey);
    if (keys.length === sort.length) return keys;
  } catch {
    // Every malformed mark gets the same advice.
  }
  throw badRequest(
    `Unable to parse cursorMark "${mark}": it must be * or the nextCursorMark of an earlier search with the same sort.`,
  );
}
