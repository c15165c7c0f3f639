/** Short text and nothing else, so that no entity can fetch a file or multiply. */
const PLAIN_ENTITY = /<!ENTITY\s+([\w.-]+)\s+(["'])((?:&#\d{1,7};|&#x[\da-fA-F]{1,6};|(?!\2)[^&<%]){0,256})\2/g;
const REFERENCE = /&#(\w+);/g;
const LAST_CODE_POINT = 0x10ffff;

const codePointOf = (digits: string): number => Number(`0${digits}`);

/** Adds the plain entities of a doctype to a parser's. The first declaration of a name counts. */
export function declareEntities(doctype: string, entities: Record<string, string>): void {
  for (const [, name, , text] of doctype.matchAll(PLAIN_ENTITY)) {
    if ([...text.matchAll(REFERENCE)].some(([, digits]) => codePointOf(digits) > LAST_CODE_POINT)) continue;
    entities[name] ??= text.replace(REFERENCE, (_, digits: string) => String.fromCodePoint(codePointOf(digits)));
  }
}
