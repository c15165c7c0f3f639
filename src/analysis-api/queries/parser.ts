// The "enhanced" query parser: the standard syntax over several default fields, with interval functions and labels.
import { badRequest, SolrError } from '../../base/errors.ts';
import { compileLinearRegex } from '../../base/linear-regex.ts';
import { Params } from '../../base/params.ts';
import { makeQueryable } from '../../query/boolean.ts';
import { createQueryContext, type QueryContext } from '../../query/context.ts';
import { QueryBuilder } from '../../query/query-builder.ts';
import type { Leaf } from '../../query/syntax/tree.ts';
import { BooleanQuery } from '../../search/queries/boolean-query.ts';
import { MatchNoneQuery } from '../../search/queries/fixed-queries.ts';
import type { Query } from '../../search/query.ts';
import type { Collection } from '../collection.ts';
import type { PARSER_PROPERTIES } from '../descriptor.ts';
import { featureFieldNames } from '../features/field-names.ts';
import { fail } from '../log.ts';
import type { Values } from '../request/properties.ts';
import type { Scope } from '../stages/model.ts';
import { type Argument, IntervalQuery, parseCall } from './interval-query.ts';
import { LabelQuery } from './label-query.ts';

type ParserSettings = Values<typeof PARSER_PROPERTIES>;

/** With a number after it, this character of private use stands for a call while the rest is parsed. */
const CALL_MARK = '\uE000';
const SHORT_DATE = /^(\d{4})(?:-(\d\d)(?:-(\d\d))?)?$/;

export function queryContextOf({ definition: { schema, config }, searcher }: Collection): QueryContext {
  return createQueryContext({ schema, config, searcher, params: Params.EMPTY });
}

function withoutCalls(text: string): { rest: string; calls: Map<string, Argument> } {
  const calls = new Map<string, Argument>();
  const pattern = /\\.|"(?:\\.|[^"\\])*"?|\b(fn):\w+\s*\(/g;
  let [rest, copied] = ['', 0];
  for (let found; (found = pattern.exec(text));) {
    if (!found[1]) continue;
    const { call, end } = parseCall(text, found.index);
    const mark = CALL_MARK + calls.size;
    calls.set(mark, call);
    rest += text.slice(copied, found.index) + mark;
    pattern.lastIndex = copied = end;
  }
  return { rest: rest + text.slice(copied), calls };
}

/** A year, month or day stands for all of its time. */
function withWholeDates(leaf: Leaf, text: string | undefined): Leaf {
  const bound = (written: string | undefined, isEnd: boolean): string | undefined => {
    const [, year, month, day] = SHORT_DATE.exec(written ?? '') ?? [];
    if (!year) return written;
    const start = `${year}-${month ?? '01'}-${day ?? '01'}T00:00:00Z`;
    return isEnd ? `${start}+1${day ? 'DAY' : month ? 'MONTH' : 'YEAR'}-1MILLI` : start;
  };
  if (leaf.kind === 'range')
    return { ...leaf, lower: bound(leaf.lower, !leaf.includesLower), upper: bound(leaf.upper, leaf.includesUpper) };
  return SHORT_DATE.test(text ?? '')
    ? { kind: 'range', lower: bound(text, false), upper: bound(text, true), includesLower: true, includesUpper: true }
    : leaf;
}

class EnhancedBuilder extends QueryBuilder {
  constructor(
    private readonly scope: Scope,
    private readonly parser: ParserSettings,
    private readonly calls: ReadonlyMap<string, Argument>,
  ) {
    const requiresAll = parser.defaultOperator === 'AND';
    super(queryContextOf(scope.collection), { requiresAll, splitsOnWhitespace: true, allowsSubqueries: false });
  }

  protected override search(name: string | undefined, leaf: Leaf): Query | undefined {
    const { scope, parser } = this;
    if (name === undefined) {
      const fields = parser.defaultFields.length > 0 ? parser.defaultFields : this.#searchableTextFields();
      const queries = fields.flatMap((field) => this.search(field, leaf) ?? []);
      return queries.length > 0 ? BooleanQuery.anyOf(queries) : undefined;
    }
    const text = leaf.kind === 'words' ? leaf.words.join(' ') : leaf.kind === 'phrase' ? leaf.text : undefined;
    if (name.includes('$')) {
      if (text === undefined) throw badRequest(`The feature field ${name} can be searched only for whole labels.`);
      const fields = featureFieldNames(scope.features.vocabulary, [name]);
      return new LabelQuery(scope.features, {
        fields,
        clauses: [[{ label: text, weight: 1 }]],
        minMatches: 1,
        weighsFrequency: true,
      });
    }
    if (!parser.validateFields && !this.context.schema.find(name)) return new MatchNoneQuery();
    if (this.context.schema.find(name)?.type.kind === 'date') return super.search(name, withWholeDates(leaf, text));
    const call = this.calls.get(text ?? '');
    return call
      ? new IntervalQuery(this.context.schema.field(name), call, scope.collection.searcher)
      : super.search(name, leaf);
  }

  /** A field that is only stored is searched through its copies. */
  #searchableTextFields(): string[] {
    const { schema } = this.context;
    const searchable = this.scope.collection
      .textFields()
      .flatMap((name) => (schema.field(name).indexed ? name : schema.copyTargets(name).map(({ field }) => field.name)));
    return [...new Set(searchable)];
  }
}

export function enhancedParser(settings: ParserSettings, scope: Scope, key: string = ''): (text: string) => Query {
  const [nonSpaces, spaces] = [settings.sanitizeNonSpaces, settings.sanitizeSpaces].map((pattern) =>
    pattern ? compileLinearRegex(pattern) : undefined,
  );
  return (query) => {
    try {
      const joined = nonSpaces?.matcher(query).replaceAll('') ?? query;
      const { rest, calls } = withoutCalls(spaces?.matcher(joined).replaceAll(' ') ?? joined);
      return rest.trim() === ''
        ? new MatchNoneQuery()
        : makeQueryable(new EnhancedBuilder(scope, settings, calls).parse(rest));
    } catch (error) {
      if (!(error instanceof SolrError)) throw error;
      return fail('E042', 'Failed to parse query.', { query, queryParser: key, error: error.message });
    }
  };
}
