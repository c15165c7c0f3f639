import { badRequest } from '../../base/errors.ts';
import type { Params } from '../../base/params.ts';

/** Each is one character. An encapsulator or escape that is undefined is switched off. */
export interface CsvSyntax {
  readonly separator: string;
  readonly encapsulator?: string;
  readonly escape?: string;
}

export function characterParam(params: Params, name: string): string | undefined {
  const text = params.get(name);
  if (text !== undefined && text.length !== 1) {
    throw badRequest(`Invalid ${name}:'${text}'. Give exactly one character; in a URL, a tab is %09.`);
  }
  return text;
}

/** As in Solr, naming an escape but no encapsulator switches encapsulation off. */
export function csvSyntax(params: Params, prefix = ''): CsvSyntax {
  const escape = characterParam(params, `${prefix}escape`);
  return {
    separator: characterParam(params, `${prefix}separator`) ?? ',',
    encapsulator: characterParam(params, `${prefix}encapsulator`) ?? (escape === undefined ? '"' : undefined),
    escape,
  };
}
