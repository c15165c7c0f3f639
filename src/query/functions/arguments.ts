import { parseDecimal } from '../../base/params.ts';
import { hasSolr4Defaults } from '../../config/solr-config.ts';
import type { SchemaField } from '../../schema/model.ts';
import type { ValueSource } from '../../search/functions/value-source.ts';
import { MatchNoneQuery } from '../../search/queries/fixed-queries.ts';
import type { Query } from '../../search/query.ts';
import { readLocalParams } from '../local-params.ts';
import type { ParserRequest, QueryContext } from '../model.ts';
import type { TextScanner } from '../text-scanner.ts';

const BARE_ARGUMENT = /[^\s,)]+/y;

/** Where a function is read: `params` is what `$name` refers to. */
export type FunctionScope = Pick<ParserRequest, 'context' | 'params'>;

/** Builds a function from what stands between its parentheses. */
export type FunctionParser = (args: Arguments) => ValueSource;

/** The arguments of one call, which a function takes one by one, each as what it needs. */
export class Arguments {
  readonly context: QueryContext;
  #taken = 0;

  constructor(
    readonly name: string,
    readonly scanner: TextScanner,
    readonly scope: FunctionScope,
    private readonly readSource: (scanner: TextScanner, scope: FunctionScope) => ValueSource,
  ) {
    this.context = scope.context;
  }

  get hasMore(): boolean {
    return this.scanner.peek() !== ')' && this.scanner.peek() !== '';
  }

  fail(problem: string): never {
    throw this.scanner.error(`${this.name}() ${problem}`);
  }

  #next(): TextScanner {
    if (!this.hasMore) this.fail(`needs more than ${this.#taken} argument${this.#taken === 1 ? '' : 's'}.`);
    if (this.#taken++ > 0) this.scanner.expect(',');
    return this.scanner;
  }

  source(): ValueSource {
    return this.readSource(this.#next(), this.scope);
  }

  /** All that are left; at least one. */
  sources(): ValueSource[] {
    const sources = [this.source()];
    while (this.hasMore) sources.push(this.source());
    return sources;
  }

  /** A bare word, a quoted string or a parameter's value. */
  text(): string {
    const scanner = this.#next();
    if (scanner.accept('$')) return referencedParameter(scanner, this.scope);
    return scanner.quoted() ?? scanner.match(BARE_ARGUMENT) ?? this.fail('has an empty argument.');
  }

  double(): number {
    const text = this.text();
    return parseDecimal(text) ?? this.fail(`needs a constant number in place of "${text}".`);
  }

  float(): number {
    return Math.fround(this.double());
  }

  field(): SchemaField {
    return this.context.schema.field(this.text());
  }

  /** `$name` or `{!parser v=…}`. */
  query(): Query {
    const scanner = this.#next();
    const text = scanner.accept('$') ? this.#referencedQuery() : this.#inlineQuery();
    return this.context.subquery(text).query ?? new MatchNoneQuery();
  }

  #referencedQuery(): string {
    const { scanner, scope } = this;
    // Solr 4 took a missing parameter for an empty query, and handlers of its time rely on that.
    return hasSolr4Defaults(this.context.config)
      ? (scope.params.get(scanner.identifier() ?? '') ?? '')
      : referencedParameter(scanner, scope);
  }

  #inlineQuery(): string {
    const { scanner } = this;
    const local = readLocalParams(scanner.text, this.context.params, scanner.offset);
    if (!local?.params.has('v')) this.fail('needs its query as $name or {!parser v=…}.');
    return scanner.text.slice(scanner.offset, (scanner.offset = local.end));
  }
}

/** The value of the parameter whose name follows a `$`. */
export function referencedParameter(scanner: TextScanner, { params }: FunctionScope): string {
  const name = scanner.identifier() ?? '';
  const value = params.get(name);
  if (value === undefined) throw scanner.error(`there is no parameter "${name}".`);
  return value;
}
