import type { Params } from '../../base/params.ts';
import type { Value } from '../../base/values.ts';
import { hasSolr4Defaults } from '../../config/solr-config.ts';
import { parseQuery } from '../../query/parse-query.ts';
import { documentKey, valueText } from '../../search/field-tokens.ts';
import { MatchNoneQuery } from '../../search/queries/fixed-queries.ts';
import type { Query } from '../../search/query.ts';
import type { ComponentFactory, Search } from '../component.ts';
import { checkListedFields, fieldsToHighlight, holdsText, queryFieldTest } from './fields.ts';
import { type Method, methodNamed } from './methods.ts';
import { ENCODERS, Plugins } from './plugins.ts';

const SHORTEST_ALTERNATE = 18;

/** Options that change nothing here, each with the reason. */
const IDLE_OPTIONS: readonly (readonly [name: string, reason: string])[] = [
  ['hl.payloads', 'payloads do not weigh fragments'],
  ['hl.offsetSource', 'the stored text is always analyzed again'],
  ['hl.bs.language', 'boundaries follow the same rules in every language'],
];

function idleOptions(params: Params): string[] {
  const given = [...params.entries.keys()];
  return IDLE_OPTIONS.filter(([name]) => given.some((key) => key.endsWith(name))).map(
    ([name, reason]) => `${name} was ignored: ${reason}.`,
  );
}

function highlightQueryOf({ params, context, main }: Search): Query {
  const text = params.get('hl.q');
  if (!text) return main.highlightQuery;
  const parsed = parseQuery(text, context, { defaultType: params.get('hl.qparser') ?? params.get('defType') });
  return parsed.highlightQuery ?? parsed.query ?? new MatchNoneQuery();
}

/** The stored texts of one document, by field. */
type Texts = (name: string) => string[];
type Snippets = (texts: Texts, doc: number) => string[];

/** One request's highlighting. */
class Highlighting {
  readonly #query: Query;
  /** The fields whose values are needed. */
  readonly #read = new Set<string>();

  constructor(
    private readonly search: Search,
    private readonly plugins: Plugins,
    private readonly method: Method,
  ) {
    this.#query = highlightQueryOf(search);
  }

  section(docs: readonly number[]): Map<string, Value> {
    if (docs.length === 0) return new Map();
    const { searcher, params, definition } = this.search;
    const { schema } = definition;
    const fields = fieldsToHighlight(this.search).map((name) => {
      const own = params.forField(name);
      return [name, this.method.hasAlternates ? this.#withAlternate(name, own) : this.#snippets(name, own)] as const;
    });
    const keyName = schema.uniqueKey?.name ?? '';
    const section = new Map<string, Value>();
    for (const doc of docs) {
      searcher.deadline.check();
      const stored = searcher.stored(doc, (name) => name === keyName || this.#read.has(name));
      const texts: Texts = (name) => stored.get(name)?.map((value) => valueText(schema.field(name), value)) ?? [];
      const found = new Map<string, Value>();
      for (const [name, snippetsOf] of fields) {
        const snippets = snippetsOf(texts, doc);
        if (snippets.length > 0) found.set(name, snippets);
      }
      section.set(texts(keyName)[0] ?? documentKey(searcher, schema, doc), found);
    }
    return section;
  }

  #snippets(name: string, params: Params): Snippets {
    const { search, plugins } = this;
    const field = search.definition.schema.find(name);
    if (!field || !holdsText(field)) return () => [];
    this.#read.add(name);
    const acceptsField = queryFieldTest(name, params, this.method.hasFieldPatterns);
    const highlight = this.method.create({
      field,
      params,
      query: this.#query,
      acceptsField,
      searcher: search.searcher,
      plugins,
    });
    return (texts, doc) => highlight(texts(name), doc);
  }

  /** A field without snippets shows those of `hl.alternateField`, or else that field's beginning. */
  #withAlternate(name: string, params: Params): Snippets {
    const own = this.#snippets(name, params);
    const alternate = params.get('hl.alternateField');
    if (!alternate) return own;
    this.#read.add(name).add(alternate);
    const length = params.int('hl.maxAlternateFieldLength', 0);
    const size = String(length > 0 ? Math.max(SHORTEST_ALTERNATE, length) : 2 ** 31 - 1);
    const sources = [own];
    if (alternate !== name && params.bool('hl.highlightAlternate', true)) {
      const alternateParams = this.search.params.forField(alternate).with({ 'hl.snippets': '1', 'hl.fragsize': size });
      sources.push(this.#snippets(alternate, alternateParams));
    }
    const encode = this.plugins.create(ENCODERS, params);
    sources.push((texts) => beginning(texts(texts(alternate).length > 0 ? alternate : name), length).map(encode));
    return (texts, doc) => sources.reduce<string[]>((found, next) => (found.length > 0 ? found : next(texts, doc)), []);
  }
}

/** The first `length` characters of some values; all of them if `length` is not above 0. */
function beginning(values: readonly string[], length: number): string[] {
  let left = length > 0 ? length : Infinity;
  return values.flatMap((value) => {
    const part = left > 0 ? [value.slice(0, left)] : [];
    left -= value.length;
    return part;
  });
}

export const highlightComponent: ComponentFactory = (spec, { config }) => {
  const declared = spec?.children.find(({ tag }) => tag === 'highlighting') ?? config.plugins('highlighting').at(0);
  const plugins = new Plugins(declared?.children ?? []);
  const defaultMethod = declared?.className === 'PostingsSolrHighlighter' ? 'postings' : 'unified';
  return {
    isRequested: (params) => params.bool('hl', false),
    warnings: idleOptions,
    respond(search, { hits }) {
      const methodName = search.params.get('hl.method', defaultMethod);
      const method = methodNamed(methodName);
      // Solr 4 had no unified highlighter, and its configs may name fields that their schemas lack.
      if (methodName === 'unified' && !hasSolr4Defaults(config)) checkListedFields(search);
      return { highlighting: new Highlighting(search, plugins, method).section(hits.map(({ doc }) => doc)) };
    },
  };
};
