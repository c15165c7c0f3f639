// The "enhanced" query parser: the standard syntax over several default fields, with interval functions and labels.
import { badRequest, SolrError } from '../../base/errors.ts';
import { compileLinearRegex } from '../../base/linear-regex.ts';
import { Params } from '../../base/params.ts';
import { makeQueryable } from '../../query/boolean.ts';
import { createQueryContext, type QueryContext } from '../../query/context.ts';
import { QueryBuilder } from '../../query/query-builder.ts';
import type { Leaf } from '../../query/syntax/tree.ts';
import { BooleanQuery, type Clause } from '../../search/queries/boolean-query.ts';
import { MatchNoneQuery } from '../../search/queries/fixed-queries.ts';
import type { Query } from '../../search/query.ts';
import type { Collection } from '../collection.ts';
import type { PARSER_PROPERTIES } from '../descriptor.ts';
import { featureFieldNames } from '../features/field-names.ts';
import { fail } from '../log.ts';
import type { Values } from '../request/properties.ts';
import type { Scope } from '../stages/model.ts';
import { type Extension, withoutExtensions } from './extensions.ts';
import { IntervalQuery } from './interval-query.ts';
import { LabelQuery } from './label-query.ts';

type ParserSettings = Values<typeof PARSER_PROPERTIES>;

const SHORT_DATE = /^(\d{4})(?:-(\d\d)(?:-(\d\d))?)?$/;

export function queryContextOf({ definition: { schema, config }, searcher }: Collection): QueryContext {
  return createQueryContext({ schema, config, searcher, params: Params.EMPTY });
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
  #lastGroup?: BooleanQuery;

  constructor(
    private readonly scope: Scope,
    private readonly parser: ParserSettings,
    private readonly extensions: ReadonlyMap<string, Extension>,
  ) {
    const requiresAll = parser.defaultOperator === 'AND';
    super(queryContextOf(scope.collection), { requiresAll, splitsOnWhitespace: true, allowsSubqueries: false });
  }

  protected override search(name: string | undefined, leaf: Leaf): Query | undefined {
    const { scope, parser } = this;
    const text = leaf.kind === 'words' ? leaf.words.join(' ') : leaf.kind === 'phrase' ? leaf.text : undefined;
    const extension = this.extensions.get(text ?? '');
    if (extension && 'least' in extension) return this.#atLeast(extension.least, extension.clauses, name);
    if (name === undefined) {
      const fields = parser.defaultFields.length > 0 ? parser.defaultFields : this.#searchableTextFields();
      const queries = fields.flatMap((field) => this.search(field, leaf) ?? []);
      return queries.length > 0 ? BooleanQuery.anyOf(queries) : undefined;
    }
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
    return extension
      ? new IntervalQuery(this.context.schema.field(name), extension.call, scope.collection.searcher)
      : super.search(name, leaf);
  }

  protected override combine(clauses: readonly Clause[]): Query {
    return (this.#lastGroup = new BooleanQuery(clauses));
  }

  #atLeast(least: number, text: string, field: string | undefined): Query {
    const defaultFields = field === undefined ? this.parser.defaultFields : [field];
    const inner = new EnhancedBuilder(
      this.scope,
      { ...this.parser, defaultFields, defaultOperator: 'OR' },
      this.extensions,
    );
    const query = inner.parse(text);
    return new BooleanQuery(
      query === inner.#lastGroup ? inner.#lastGroup.clauses : [{ occur: 'should', query }],
      least,
    );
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
      const { rest, extensions } = withoutExtensions(spaces?.matcher(joined).replaceAll(' ') ?? joined);
      return rest.trim() === ''
        ? new MatchNoneQuery()
        : makeQueryable(new EnhancedBuilder(scope, settings, extensions).parse(rest));
    } catch (error) {
      if (!(error instanceof SolrError)) throw error;
      return fail('E042', 'Failed to parse query.', { query, queryParser: key, error: error.message });
    }
  };
}
