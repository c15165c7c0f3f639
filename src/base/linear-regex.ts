// Regular expressions that come with requests. They match in linear time, so they have no back-references.
import type { RE2JS } from 're2js';
import { badRequest, messageOf } from './errors.ts';
import { lazyRequire } from './package.ts';

const re2 = lazyRequire<{ RE2JS: typeof RE2JS }>('re2js');

const JAVA_POSIX_CLASS =
  /^\\([pP])\{(Lower|Upper|ASCII|Alpha|Digit|Alnum|Punct|Graph|Print|Blank|Cntrl|XDigit|Space)\}$/;

/** Java writes `\p{Alpha}` for what RE2 calls `[[:alpha:]]`. */
function withPosixClasses(pattern: string): string {
  let isInClass = false;
  return pattern.replace(/\\Q.*?(?:\\E|$)|\\[pP]\{\w+\}|\\.|\[:\^?\w+:\]|[[\]]/gs, (part) => {
    if (part.length === 1) isInClass = part === '[';
    const [, sign, name] = JAVA_POSIX_CLASS.exec(part) ?? [];
    if (!name) return part;
    const posix = `[:${sign === 'P' ? '^' : ''}${name.toLowerCase()}:]`;
    return isInClass ? posix : `[${posix}]`;
  });
}

export function compileLinearRegex(pattern: string): RE2JS {
  try {
    return re2().RE2JS.compile(withPosixClasses(pattern));
  } catch (error) {
    throw badRequest(`The regular expression "${pattern}" is not valid: ${messageOf(error)}`);
  }
}

type TextTest = (text: string) => boolean;

const LEADING_LOOKAHEAD = /^(\(\?[a-z]+\))?\^?\(\?([=!])/;
/** Each costs a compiled pattern, and a pass over every text. */
const MOST_LOOKAHEADS = 100;
const PATTERN_PART = /\\Q.*?(?:\\E|$)|\\.|\[(?:\\.|[^\\\]])*\]?|./gs;

/** The place of the first `wanted` outside all brackets, or -1. */
function outerPlace(pattern: string, wanted: string): number {
  let depth = 0;
  for (const { 0: part, index } of pattern.matchAll(PATTERN_PART)) {
    if (part === wanted && depth === 0) return index;
    depth += Number(part === '(') - Number(part === ')');
  }
  return -1;
}

/** Linear patterns cannot look ahead, but at the start, as in `(?!old/).*`, that is just a test of its own. */
export function wholeTextTest(pattern: string): TextTest {
  const tests: TextTest[] = [];
  let rest = pattern;
  if (outerPlace(pattern, '|') < 0) {
    for (let lead = LEADING_LOOKAHEAD.exec(rest); lead; lead = LEADING_LOOKAHEAD.exec(rest)) {
      const [{ length }, flags = '', sign] = lead;
      const end = outerPlace(rest.slice(length), ')');
      if (end < 0) break;
      if (tests.length === MOST_LOOKAHEADS)
        throw badRequest(`A regular expression may look ahead at most ${MOST_LOOKAHEADS} times. Join them with |.`);
      const ahead = compileLinearRegex(flags + rest.slice(length, length + end));
      tests.push((text) => ahead.matcher(text).lookingAt() === (sign === '='));
      rest = flags + rest.slice(length + end + 1);
    }
  }
  const whole = compileLinearRegex(rest);
  return (text) => tests.every((test) => test(text)) && whole.matches(text);
}
