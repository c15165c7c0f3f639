import { didYouMean } from '../../base/nearest-name.ts';
import { narrowInteger } from '../../base/values.ts';
import { constant, doubleConstant, literal, longConstant } from '../../search/functions/constants.ts';
import { FunctionQuery } from '../../search/functions/function-queries.ts';
import { point } from '../../search/functions/points.ts';
import { queryScore } from '../../search/functions/relevance.ts';
import type { ValueSource } from '../../search/functions/value-source.ts';
import { readLocalParams } from '../local-params.ts';
import type { QueryContext } from '../model.ts';
import { TextScanner } from '../text-scanner.ts';
import { Arguments, type FunctionScope, referencedParameter } from './arguments.ts';
import { fieldSource } from './field-source.ts';
import { FUNCTIONS } from './functions.ts';

const NUMBER = /[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/iy;

function numberSource(text: string): ValueSource {
  return /[.e]/i.test(text) ? doubleConstant(Number(text)) : longConstant(narrowInteger(BigInt(text)));
}

function readCall(name: string, scanner: TextScanner, scope: FunctionScope): ValueSource {
  const parse = FUNCTIONS.get(name);
  if (!parse) {
    const declared = scope.context.config.plugins('valueSourceParser').find((plugin) => plugin.name === name);
    if (declared)
      throw scanner.error(`the function "${name}" has the class ${declared.className}, which is not supported.`);
    throw scanner.error(`unknown function "${name}".${didYouMean(name, FUNCTIONS.keys())}`);
  }
  const source = scope.context.nesting.enter(() => parse(new Arguments(name, scanner, scope, readSource)));
  if (!scanner.accept(')')) throw scanner.error(`expected ")" to end ${name}().`);
  return source;
}

/** Reads one function, field or constant at the scanner's place. */
export function readSource(scanner: TextScanner, scope: FunctionScope): ValueSource {
  const number = scanner.match(NUMBER);
  if (number !== undefined) return numberSource(number);
  const text = scanner.quoted();
  if (text !== undefined) return literal(text);
  if (scanner.accept('$')) return parseFunction(referencedParameter(scanner, scope), scope.context);
  const name = scanner.identifier();
  if (name === undefined) throw scanner.error('expected a function, a field or a constant.');
  if (scanner.accept('(')) return readCall(name, scanner, scope);
  if (name === 'true' || name === 'false') return constant('boolean', name === 'true');
  return fieldSource(scope.context.schema.field(name), scope.context);
}

/** Reads a whole text. Several functions with commas between them make a point. */
export function readAllSources(text: string, scope: FunctionScope): ValueSource {
  const scanner = new TextScanner(text);
  const sources = [readSource(scanner, scope)];
  while (scanner.accept(',')) sources.push(readSource(scanner, scope));
  if (scanner.peek() !== '') throw scanner.error('unexpected text after the function.');
  return sources.length === 1 ? sources[0] : point(sources);
}

/**
 * Parses a whole text as a function. Local params may choose another parser, whose scores are then the values, with
 * `unmatched` for the documents that it does not match.
 */
export function parseFunction(text: string, context: QueryContext, unmatched: number = 0): ValueSource {
  const { query } = context.subquery(text, { defaultType: 'func' });
  if (!query) return doubleConstant(unmatched);
  return query instanceof FunctionQuery ? query.source : queryScore(query, unmatched);
}

/** Parses the function that starts at `offset` of a longer text, such as `fl` or `sort`, and says where it ends. */
export function parseFunctionAt(
  text: string,
  offset: number,
  context: QueryContext,
): { source: ValueSource; end: number } {
  const local = readLocalParams(text, context.params, offset);
  if (local && (local.params.has('v') || local.params.get('type', 'func') !== 'func')) {
    return { source: parseFunction(text.slice(offset, local.end), context), end: local.end };
  }
  const scanner = new TextScanner(text, local?.end ?? offset);
  const source = readSource(scanner, { context, params: local?.params.withDefaults(context.params) ?? context.params });
  return { source, end: text.slice(0, scanner.offset).trimEnd().length };
}
