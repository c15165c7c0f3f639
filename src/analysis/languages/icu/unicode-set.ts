import { badRequest, UnsupportedError } from '../../../base/errors.ts';
import type { Rewrite } from '../rules.ts';

function compiles(source: string): boolean {
  try {
    return new RegExp(source, 'v').source !== '';
  } catch {
    return false;
  }
}

/** ICU ignores case and spaces in property names and takes a bare script name; JavaScript does neither. */
function property(name: string, isNegated: boolean): string {
  const capitalize = (words: string): string =>
    words.trim().replace(/(^|[ _-]+)(.)/g, (_, gap: string, letter: string) => (gap && '_') + letter.toUpperCase());
  const value = capitalize(name.replace(/.*=/, ''));
  const escapes = [name, value, `sc=${value}`, value.replace(/^Whitespace$/i, 'White_Space')].map(
    (spelling) => `\\${isNegated ? 'P' : 'p'}{${spelling}}`,
  );
  const known = escapes.find(compiles);
  if (known === undefined) throw new UnsupportedError(`The Unicode property "${name}" is not supported.`);
  return known;
}

const SET_PART =
  /\[:(\^?)(.+?):\]|\\([pP])\{(.+?)\}|\\u([\da-f]{4})|\\U([\da-f]{8})|(?<=[\]}]\s*)([-&])(?=\s*(?:\[|\\p))|\[\^?|\]|(?<!\[\^?)-(?!\])|\s|\\?(.)/giu;

/** A character class for the `v` flag, from an ICU set such as `[^åäö]` or `[[:L:]-[:Han:]]`. */
export function characterClass(set: string): string {
  const source = Array.from(set.matchAll(SET_PART), (match: (string | undefined)[]) => {
    const [part = '', caret, posixName, letter, perlName, short, long, operator, literal] = match;
    const name = posixName ?? perlName;
    if (name !== undefined) return property(name, caret === '^' || letter === 'P');
    const code = short ?? long ?? literal?.codePointAt(0)?.toString(16);
    return code === undefined ? (operator?.repeat(2) ?? part.trim()) : `\\u{${code}}`;
  }).join('');
  if (!/^(\[|\\p)/i.test(set) || !compiles(`[${source}]`))
    throw badRequest(`"${set}" is not a Unicode set such as [^åäö] or [:Latin:].`);
  return `[${source}]`;
}

/** Limits a rewrite to the runs of characters in an ICU set. */
export function within(set: string | undefined, rewrite: Rewrite): Rewrite {
  if (!set) return rewrite;
  const runs = new RegExp(`${characterClass(set)}+`, 'gv');
  return (text) => text.replace(runs, (run) => rewrite(run));
}
