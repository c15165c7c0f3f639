import { badRequest } from '../base/errors.ts';
import { limitNote, limits } from '../base/limits.ts';
import { StrictDecoder } from '../formats/decoding.ts';

type Decode = (text: string, parameter: string) => string;

function notEncoded(parameter: string, charset: string): Error {
  return badRequest(
    `URLDecoder: the parameter "${parameter}" is not percent-encoded ${charset}. Write a literal % as %25.`,
  );
}

const decodeUtf8: Decode = (text, parameter) => {
  const spaced = text.includes('+') ? text.replaceAll('+', ' ') : text;
  if (!spaced.includes('%')) return spaced;
  try {
    return decodeURIComponent(spaced);
  } catch {
    throw notEncoded(parameter, 'UTF-8');
  }
};

/** For text that has a character for each byte. */
function decoderOf(charset: string): Decode {
  return (text, parameter) => {
    if (/%(?![\da-f]{2})/i.test(text)) throw notEncoded(parameter, charset);
    const bytes = text
      .replaceAll('+', ' ')
      .replace(/%(..)/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
    return new StrictDecoder(charset, `Check the parameter "${parameter}".`).decode(Buffer.from(bytes, 'latin1'), true);
  };
}

/**
 * Adds the parameters of a query string or a form to `into`. The text has a character for each byte. Its charset is
 * the one given, or else the one that its `ie` parameter names, or else UTF-8.
 */
export function parseQueryString(
  text: string,
  into: Map<string, string[]> = new Map(),
  givenCharset?: string,
): Map<string, string[]> {
  const charset =
    givenCharset ?? (text.includes('ie=') ? /(?:^|&)ie=([\w.:-]+)/.exec(text)?.[1] : undefined) ?? 'UTF-8';
  const isUsual = (charset === 'UTF-8' || charset === 'utf-8') && !/[\x80-\xff]/.test(text);
  const decode = isUsual ? decodeUtf8 : decoderOf(charset);
  const pairs = text.split('&', limits.parameters + 1);
  if (pairs.length > limits.parameters)
    throw badRequest(`The request has too many parameters ${limitNote('parameters')}.`);
  for (const pair of pairs) {
    if (pair === '') continue;
    const equals = pair.indexOf('=');
    const encodedName = equals < 0 ? pair : pair.slice(0, equals);
    const name = decode(encodedName, encodedName);
    if (name !== 'ie') addParameter(into, name, equals < 0 ? '' : decode(pair.slice(equals + 1), name));
  }
  return into;
}

export function addParameter(into: Map<string, string[]>, name: string, value: string): void {
  const values = into.get(name);
  if (values) values.push(value);
  else into.set(name, [value]);
}
