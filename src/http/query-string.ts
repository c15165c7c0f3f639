import { badRequest } from '../base/errors.ts';
import { limitNote, limits } from '../base/limits.ts';
import { StrictDecoder } from '../formats/decoding.ts';

type Decode = (text: string, parameter: string) => string;

const [SPACE, PERCENT, PLUS] = [0x20, 0x25, 0x2b];
/** Replacing in a string takes many bytes for each match, so a longer text is decoded as bytes. */
const LONGEST_USUAL_TEXT = 2 ** 18;

function notEncoded(parameter: string, charset: string): Error {
  return badRequest(
    `URLDecoder: the parameter "${parameter}" is not percent-encoded ${charset}. Write a literal % as %25.`,
  );
}

const decodeUtf8: Decode = (text, parameter) => {
  if (text.length > LONGEST_USUAL_TEXT) return decoderOf('UTF-8')(text, parameter);
  const spaced = text.includes('+') ? text.replaceAll('+', ' ') : text;
  if (!spaced.includes('%')) return spaced;
  try {
    return decodeURIComponent(spaced);
  } catch {
    throw notEncoded(parameter, 'UTF-8');
  }
};

const hexValue = (code: number): number => (code & 0xf) + (code > 0x39 ? 9 : 0);

/** For text that has a character for each byte. It works in place, so a long text takes little memory. */
function decoderOf(charset: string): Decode {
  return (text, parameter) => {
    if (/%(?![\da-f]{2})/i.test(text)) throw notEncoded(parameter, charset);
    const bytes = Buffer.from(text, 'latin1');
    let length = 0;
    for (let i = 0; i < bytes.length; i++) {
      const byte = bytes[i];
      if (byte === PERCENT) bytes[length++] = 16 * hexValue(bytes[++i]) + hexValue(bytes[++i]);
      else bytes[length++] = byte === PLUS ? SPACE : byte;
    }
    return new StrictDecoder(charset, `Check the parameter "${parameter}".`).decode(bytes.subarray(0, length), true);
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
  for (let start = 0, count = 1; start < text.length; count++) {
    if (count > limits.parameters) throw badRequest(`The request has too many parameters ${limitNote('parameters')}.`);
    const end = text.indexOf('&', start);
    const pair = end < 0 ? text.slice(start) : text.slice(start, end);
    start += pair.length + 1;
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
