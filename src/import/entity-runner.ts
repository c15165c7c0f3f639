// One entity at work: its rows after its transformers, and the fields that they become.
import { messageOf, SolrError, withPlace } from '../base/errors.ts';
import { declaredProcessors } from '../update/processors/chain.ts';
import type { ImportContext, RowSource } from './context.ts';
import type { Entity } from './data-config.ts';
import type { ImportedDocument } from './model.ts';
import { rowSourceOf } from './processors/registry.ts';
import { cellText, type Row, valuesOf } from './row.ts';
import { type Transformer, transformersOf } from './transformers.ts';
import type { Variables } from './variables.ts';

/** Thrown to give up the document that is being built. */
export class SkippedDocument extends Error {}

export class EntityRunner {
  readonly children: readonly EntityRunner[];
  readonly #source: RowSource;
  readonly #transformers: readonly Transformer[];
  readonly #targets = new Map<string, readonly string[]>();

  constructor(
    readonly entity: Entity,
    private readonly context: ImportContext,
  ) {
    const place = `Entity "${entity.name}"`;
    this.#source = withPlace(place, () => rowSourceOf(entity, context));
    this.#transformers = withPlace(place, () => transformersOf(entity, context));
    this.children = entity.children.map((child) => new EntityRunner(child, context));
  }

  /** The rows of another of the entity's queries, as the database gives them. */
  query(query: string): RowSource {
    return rowSourceOf(
      { ...this.entity, attributes: { dataSource: this.entity.attributes.dataSource, query } },
      this.context,
    );
  }

  /**
   * Inside a document, `onError` may pass over a failure of the source. Outside it may pass over only a row: the rows
   * that were never read would otherwise be cleaned from the index.
   */
  async *rows(variables: Variables, isInDocument: boolean, source: RowSource = this.#source): AsyncGenerator<Row> {
    try {
      for await (const row of source(variables)) yield* this.#transformed(row, variables, isInDocument);
    } catch (error) {
      if (error instanceof SkippedDocument) throw error;
      this.#handle(error, isInDocument);
      if (isInDocument && this.entity.attributes.onError === 'skip') throw new SkippedDocument();
    }
  }

  #transformed(row: Row, variables: Variables, isInDocument: boolean): Row[] {
    const { name, attributes } = this.entity;
    try {
      return this.#transformers.reduce(
        (rows, transform) => rows.flatMap((one) => transform(one, variables.with(name, one))),
        [row],
      );
    } catch (error) {
      if ((attributes.onError ?? 'abort') === 'abort') throw error;
      this.#handle(error, true);
      if (attributes.onError === 'continue') return [row];
      if (isInDocument) throw new SkippedDocument();
      this.context.progress.skipped++;
      return [];
    }
  }

  #handle(error: unknown, mayGoOn: boolean): void {
    const message = `Entity "${this.entity.name}": ${messageOf(error)}`;
    if (!mayGoOn || (this.entity.attributes.onError ?? 'abort') === 'abort') throw new SolrError(400, message);
    this.context.warn(message);
  }

  /** A field that holds one value keeps the first that it gets. */
  addFields(row: Row, variables: Variables, { fields }: ImportedDocument): void {
    const { schema } = this.context.definition;
    for (const [column, cell] of row) {
      const values = valuesOf(cell);
      if (values.length === 0 || column.startsWith('$')) continue;
      for (const target of this.targetsOf(column)) {
        const name = target.includes('${') ? variables.fill(target) : target;
        const field = schema.find(name);
        const all = fields.get(name) ?? [];
        fields.set(name, all);
        for (const value of values) {
          if (field?.multiValued === false && field.type.kind !== 'vector' && all.length > 0) break;
          all.push(value instanceof Uint8Array && field?.type.kind !== 'binary' ? cellText(value) : value);
        }
      }
    }
  }

  /** The fields that `<field>` elements send a column to, or else the schema's field of that name. */
  targetsOf(column: string): readonly string[] {
    let targets = this.#targets.get(column);
    if (!targets) this.#targets.set(column, (targets = this.#findTargets(column)));
    return targets;
  }

  #findTargets(column: string): string[] {
    const { schema, config } = this.context.definition;
    const isSame = (other: string): boolean => other.toLowerCase() === column.toLowerCase();
    const known = (name: string): string | undefined =>
      schema.fields.has(name) ? name : ([...schema.fields.keys()].find(isSame) ?? schema.find(name)?.name);
    const isSchemaless = declaredProcessors(config).some(({ className }) => className.startsWith('AddSchemaFields'));
    const declared = this.entity.fields.filter((field) => isSame(field.column));
    if (declared.length === 0) return [known(column) ?? []].flat();
    return [...new Set(declared.map(({ name, column: own }) => name ?? known(own) ?? own))].filter((name) => {
      if (isSchemaless || name.includes('${') || schema.find(name)) return true;
      if (!isSame(name)) this.context.warn(`The schema has no field ${name}, so the column ${column} was left out.`);
      return false;
    });
  }
}
