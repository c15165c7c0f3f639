import { badRequest } from '../base/errors.ts';

function decode(text: string, parameter: string): string {
  const spaced = text.includes('+') ? text.replaceAll('+', ' ') : text;
  if (!spaced.includes('%')) return spaced;
  try {
    return decodeURIComponent(spaced);
  } catch {
    throw badRequest(
      `URLDecoder: the parameter "${parameter}" is not percent-encoded UTF-8. Write a literal % as %25.`,
    );
  }
}

/** Adds the parameters of a query string or a form to `into`. */
export function parseQueryString(text: string, into: Map<string, string[]> = new Map()): Map<string, string[]> {
  for (const pair of text.split('&')) {
    if (pair === '') continue;
    const equals = pair.indexOf('=');
    const encodedName = equals < 0 ? pair : pair.slice(0, equals);
    const name = decode(encodedName, encodedName);
    const value = equals < 0 ? '' : decode(pair.slice(equals + 1), name);
    const values = into.get(name);
    if (values) values.push(value);
    else into.set(name, [value]);
  }
  return into;
}
