import { badRequest } from '../../base/errors.ts';
import { Params } from '../../base/params.ts';
import { fastVectorHighlighter } from './fast-vector/fast-vector.ts';
import type { FieldHighlighter, FieldRequest } from './model.ts';
import { originalHighlighter } from './original/original.ts';
import { unifiedHighlighter } from './unified/unified.ts';

export interface Method {
  readonly create: (request: FieldRequest) => FieldHighlighter;
  /** Whether `hl.alternateField` applies. */
  readonly hasAlternates: boolean;
  /** Whether `hl.queryFieldPattern` applies. */
  readonly hasFieldPatterns: boolean;
}

/** Solr 4's postings highlighter is the unified one with other defaults. */
function postingsHighlighter(request: FieldRequest): FieldHighlighter {
  const defaults = Params.of({
    'hl.tag.ellipsis': '... ',
    'hl.defaultSummary': 'true',
    'hl.maxAnalyzedChars': '10000',
    'hl.fragsize': '1',
    'hl.usePhraseHighlighter': 'false',
  });
  return unifiedHighlighter({ ...request, params: request.params.withDefaults(defaults) });
}

/** These two mix field by field. As in Solr, fastVector serves only fields that declare full term vectors. */
function originalOrFastVector(request: FieldRequest): FieldHighlighter {
  const { field, params } = request;
  const isWanted = params.get('hl.method') === 'fastVector' || params.bool('hl.useFastVectorHighlighter', false);
  const hasVectors = field.termVectors && field.termPositions && field.termOffsets;
  return isWanted && hasVectors ? fastVectorHighlighter(request) : originalHighlighter(request);
}

const METHODS = new Map<string, Method>([
  ['unified', { create: unifiedHighlighter, hasAlternates: false, hasFieldPatterns: true }],
  ['postings', { create: postingsHighlighter, hasAlternates: false, hasFieldPatterns: true }],
  ['original', { create: originalOrFastVector, hasAlternates: true, hasFieldPatterns: false }],
  ['fastVector', { create: originalOrFastVector, hasAlternates: true, hasFieldPatterns: false }],
]);

export function methodNamed(name: string): Method {
  const method = METHODS.get(name);
  if (!method) throw badRequest(`hl.method must be one of ${[...METHODS.keys()].join(', ')}, but is "${name}".`);
  return method;
}
