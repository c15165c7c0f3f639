// Regular expressions that come with requests. They match in linear time, so they have no back-references.
import type { RE2JS } from 're2js';
import { badRequest, messageOf } from './errors.ts';
import { lazyRequire } from './package.ts';

const re2 = lazyRequire<{ RE2JS: typeof RE2JS }>('re2js');

export function compileLinearRegex(pattern: string): RE2JS {
  try {
    return re2().RE2JS.compile(pattern);
  } catch (error) {
    throw badRequest(`The regular expression "${pattern}" is not valid: ${messageOf(error)}`);
  }
}
