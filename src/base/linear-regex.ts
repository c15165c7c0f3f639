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
