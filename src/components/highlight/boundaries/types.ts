import { badRequest } from '../../../base/errors.ts';
import type { Params } from '../../../base/params.ts';
import { afterSeparator, type BoundaryFinder, wholeText } from './boundaries.ts';
import { characters, lines, words } from './pieces.ts';
import { Sentences } from './sentences.ts';

function separated(params: Params): BoundaryFinder {
  const separator = params.required('hl.bs.separator');
  if (separator.length !== 1) throw badRequest(`hl.bs.separator must be one character, but is "${separator}".`);
  return afterSeparator(separator);
}

const TYPES = new Map<string, (params: Params) => BoundaryFinder>([
  ['SENTENCE', () => (text) => new Sentences(text)],
  ['WORD', () => words],
  ['LINE', () => lines],
  ['CHARACTER', () => characters],
  ['WHOLE', () => wholeText],
  ['SEPARATOR', separated],
]);

/** The boundaries that an `hl.bs.type` names. */
export function boundaryFinder(type: string, params: Params): BoundaryFinder {
  const create = TYPES.get(type);
  if (!create) throw badRequest(`hl.bs.type must be one of ${[...TYPES.keys()].join(', ')}, but is "${type}".`);
  return create(params);
}
