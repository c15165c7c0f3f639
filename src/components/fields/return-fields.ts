import { matchesGlob } from '../../base/glob.ts';
import { didYouMean } from '../../base/nearest-name.ts';
import { Float, ResultDocument, type Value } from '../../base/values.ts';
import type { QueryContext } from '../../query/context.ts';
import { splitLocalParams } from '../../query/local-params.ts';
import type { FieldValue, Schema, SchemaField } from '../../schema/model.ts';
import { isSpatial } from '../../schema/types/spatial.ts';
import { columnOf, type Leaf } from '../../search/leaf.ts';
import type { Searcher } from '../../search/searcher.ts';
import { ShapeColumn } from '../../search/spatial/shape-column.ts';
import type { Hit } from '../../search/top-docs.ts';
import { markerKind } from '../elevation/markers.ts';
import { type FieldListItem, parseFieldList } from './field-list.ts';
import { functionKey, readFunctionField } from './function-field.ts';
import { computedField, type DocumentScope, type PseudoField, type TransformerSite } from './pseudo-field.ts';
import { TRANSFORMER_CLASSES, TRANSFORMERS } from './transformers.ts';

/** A field's values as an answer shows them: a list if the field is multi-valued, however many there are. */
export function displayValues(field: SchemaField, values: readonly FieldValue[]): Value {
  return field.multiValued || values.length > 1
    ? values.map((value) => field.type.display(value))
    : field.type.display(values[0]);
}

function displayStored(field: SchemaField, values: readonly FieldValue[]): Value | undefined {
  if (!field.type.displayStored) return displayValues(field, values);
  const shown = values.map(field.type.displayStored).filter((value) => value !== undefined);
  return field.multiValued && shown.length > 0 ? shown : shown[0];
}

const isOnlyInColumn = (field: SchemaField): boolean =>
  field.docValues && !field.stored && (field.type.column !== undefined || isSpatial(field));

/** A currency's amount and code are indexed under names that a dynamic field fits, but Solr gives them no doc values. */
function isPartOfCurrency({ name }: SchemaField, schema: Schema): boolean {
  return name.includes('___') && schema.find(name.slice(0, name.indexOf('___')))?.type.kind === 'currency';
}

function columnValues(leaf: Leaf, field: SchemaField, doc: number): FieldValue[] | undefined {
  if (isSpatial(field)) return ShapeColumn.of(leaf, field)?.pointTexts(doc);
  const keys = columnOf(leaf, field)?.keys(doc);
  // Only point fields keep a value twice.
  const isSet = keys && keys.length > 1 && field.type.hasTerms;
  return (isSet ? [...new Set(keys)] : keys)?.map((key) => field.type.fromKey(key));
}

function indexedNames({ leaves }: Searcher): Set<string> {
  return new Set(
    leaves.flatMap(({ segment }) => [
      ...segment.termFields.keys(),
      ...segment.numberFields.keys(),
      ...segment.bytesFields.keys(),
    ]),
  );
}

/** What `fl` asks for, and how to get it for a page of hits. */
export class ReturnFields {
  wantsScores = false;
  /** What was asked for in vain. */
  readonly warnings: string[] = [];
  readonly #schema: Schema;
  readonly #names = new Set<string>();
  readonly #globs: string[] = [];
  #namedColumnFields?: SchemaField[];
  readonly #aliases: (readonly [alias: string, name: string])[] = [];
  readonly #pseudoFields: PseudoField[] = [];
  /** The keys of a document, and globs, in the order in which they were asked for. */
  readonly #order: string[] = [];

  constructor(
    private readonly lists: readonly string[],
    context: QueryContext,
    private readonly isForChildren: boolean = false,
  ) {
    this.#schema = context.schema;
    const read = (text: string, start: number): ReturnType<typeof readFunctionField> =>
      readFunctionField(text, start, context);
    for (const list of lists)
      for (const item of parseFieldList<(key: string) => PseudoField>(list, read)) this.#add(item, context);
    if (this.#order.length === 0) this.#add({ kind: 'glob', pattern: '*' }, context);
  }

  #add(item: FieldListItem<(key: string) => PseudoField>, context: QueryContext): void {
    if (item.kind === 'glob') {
      this.#globs.push(item.pattern);
      this.#order.push(item.pattern);
    } else if (item.kind === 'function')
      this.#addPseudoField(item.alias ?? functionKey(item.text, context), item.value);
    else if (item.kind === 'transformer') this.#addTransformer(item.text, item.alias, context);
    else if (item.name === 'score') {
      this.wantsScores = true;
      this.#addPseudoField(item.alias ?? item.name, (key) => computedField(key, () => (hit) => new Float(hit.score)));
    } else {
      if (item.alias === undefined) this.#names.add(item.name);
      else this.#aliases.push([item.alias, item.name]);
      this.#order.push(item.alias ?? item.name);
    }
  }

  #addTransformer(text: string, alias: string | undefined, context: QueryContext): void {
    const args = splitLocalParams(`{!${text}}`, context.params).localParams;
    const name = args.get('type', '');
    const declared = context.config.plugins('transformer').findLast((plugin) => plugin.name === name);
    const create = TRANSFORMERS.get(
      declared ? (TRANSFORMER_CLASSES.get(declared.className) ?? '') : markerKind(name, context.config),
    );
    const key = alias ?? `[${name}]`;
    if (!create) {
      const reason = declared
        ? `Its class ${declared.className} is not supported.`
        : `It is unknown.${didYouMean(name, TRANSFORMERS.keys())}`;
      this.warnings.push(`The transformer [${name}] in fl was ignored. ${reason}`);
      this.#order.push(key);
      return;
    }
    const site: TransformerSite = {
      declared,
      wants: (field) => this.wants(field) || this.#order.includes(field),
      childFields: (lists) =>
        this.isForChildren ? undefined : new ReturnFields(lists.length > 0 ? lists : this.lists, context, true),
    };
    this.#addPseudoField(key, () => create(key, args, context, site));
  }

  #addPseudoField(key: string, create: (key: string) => PseudoField): void {
    const field = create(key);
    this.wantsScores ||= field.needsScores === true;
    this.#pseudoFields.push(field);
    this.#order.push(key);
  }

  #isGlobbed(name: string): boolean {
    return this.#globs.some((glob) => glob === '*' || matchesGlob(glob, name));
  }

  /** Whether the field is shown under its own name. */
  wants(name: string): boolean {
    return this.#names.has(name) || this.#isGlobbed(name);
  }

  #isAliased(name: string): boolean {
    return this.#aliases.some((pair) => pair[1] === name);
  }

  /** Unstored fields with doc values: all that are named, and those that a glob fits if they allow it. */
  #columnFields(searcher: Searcher): SchemaField[] {
    const named = (this.#namedColumnFields ??= [...this.#names, ...this.#aliases.map((pair) => pair[1])]
      .flatMap((name) => this.#schema.find(name) ?? [])
      .filter(isOnlyInColumn));
    if (this.#globs.length === 0) return named;
    const { cache } = searcher.snapshot;
    const present =
      cache.peek<SchemaField[]>('column fields') ??
      cache.put(
        'column fields',
        [...indexedNames(searcher)]
          .flatMap((name) => this.#schema.find(name) ?? [])
          .filter((field) => isOnlyInColumn(field) && !isPartOfCurrency(field, this.#schema)),
        0,
      );
    const globbed = present.filter((field) => field.useDocValuesAsStored && this.#isGlobbed(field.name));
    return [...new Set([...named, ...globbed])];
  }

  documents(hits: readonly Hit[], scope: DocumentScope): ResultDocument[] {
    if (hits.length === 0) return [];
    const { searcher } = scope;
    const columnFields = this.#columnFields(searcher);
    const changes = this.#pseudoFields.map((field) => field.bind(scope));
    const reads = (name: string): boolean => this.wants(name) || this.#isAliased(name);
    const readsStored =
      this.#globs.length + this.#names.size + this.#aliases.length > columnFields.length || this.#globs.length > 0;
    return hits.map((hit, i) => {
      if (i % 64 === 63) searcher.deadline.check();
      const fields = new Map<string, Value>();
      for (const [name, values] of readsStored ? searcher.stored(hit.doc, reads) : []) {
        const field = this.#schema.find(name);
        const shown = field && displayStored(field, values);
        if (shown !== undefined) fields.set(name, shown);
      }
      for (const field of columnFields) {
        const leaf = searcher.leafOf(hit.doc);
        const values = columnValues(leaf, field, hit.doc - leaf.base);
        if (values?.length) fields.set(field.name, displayValues(field, values));
      }
      if (this.#aliases.length > 0) this.#rename(fields);
      const document = new ResultDocument(fields);
      for (const change of changes) change(document, hit);
      return document;
    });
  }

  #rename(fields: Map<string, Value>): void {
    const renamed = this.#aliases.map(([alias, name]) => [alias, fields.get(name)] as const);
    for (const [, name] of this.#aliases) if (!this.#names.has(name)) fields.delete(name);
    for (const [alias, value] of renamed) if (value !== undefined) fields.set(alias, value);
  }

  /** The columns of a table of these documents. */
  columns(searcher: Searcher): string[] {
    const isShown = (field?: SchemaField): boolean =>
      field !== undefined && (field.stored || (field.docValues && field.useDocValuesAsStored));
    const kept = searcher.leaves.flatMap(({ segment }) => segment.keptFields);
    const known = [...kept, ...indexedNames(searcher)].filter((name) => isShown(this.#schema.find(name)));
    const expand = (key: string): string[] =>
      this.#globs.includes(key) ? known.filter((name) => matchesGlob(key, name)) : [key];
    return [...new Set(this.#order.flatMap(expand))];
  }
}

/** Names, globs and `score`: nothing that depends on the request. */
const PLAIN_LIST = /^(?:[a-z_*][\w*]*(?:[, ]+|$)){0,50}$/i;
const MOST_PLAIN_LISTS = 100;
const plainLists = new WeakMap<Schema, Map<string, ReturnFields>>();

/** As the constructor. An application sends the same few lists again and again, so plain ones are parsed once. */
export function returnFields(lists: readonly string[], context: QueryContext): ReturnFields {
  if (lists.length > 1) return new ReturnFields(lists, context);
  const text = lists.at(0) ?? '';
  let known = plainLists.get(context.schema);
  if (!known || known.size >= MOST_PLAIN_LISTS) plainLists.set(context.schema, (known = new Map()));
  let fields = known.get(text);
  if (fields) return fields;
  fields = new ReturnFields(lists, context);
  if (PLAIN_LIST.test(text)) known.set(text, fields);
  return fields;
}
