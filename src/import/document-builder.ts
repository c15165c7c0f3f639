// Walks the entities and makes documents of their rows.
import type { ImportContext, RowSource } from './context.ts';
import { changedRows, deltaImportQuery, keyColumn } from './delta.ts';
import { type EntityRunner, SkippedDocument } from './entity-runner.ts';
import type { Change, ImportedDocument, ImportJob } from './model.ts';
import { cellText, type Row, valuesOf } from './row.ts';
import type { Variables } from './variables.ts';

const emptyDocument = (): ImportedDocument => ({ fields: new Map(), children: [] });

export class DocumentBuilder {
  #seen = 0;

  constructor(
    private readonly job: ImportJob,
    private readonly context: ImportContext,
    private readonly emit: (change: Change) => Promise<void> | undefined,
  ) {}

  get #isFull(): boolean {
    return this.#seen >= this.job.start + this.job.rows;
  }

  /** `outer` adds the fields of the entities around this one that make no documents themselves. */
  async run(
    runner: EntityRunner,
    variables: Variables,
    outer: (document: ImportedDocument) => void = () => undefined,
  ): Promise<void> {
    const { name, attributes } = runner.entity;
    if (attributes.rootEntity !== 'false')
      return this.job.isDelta
        ? this.#importChanges(runner, variables, outer)
        : this.#importRows(runner, variables, outer);
    for await (const row of runner.rows(variables, false)) {
      if (this.#isFull) return;
      if (row.isSet('$skipDoc') || row.isSet('$skipRow')) continue;
      const inner = variables.with(name, row);
      for (const child of runner.children) {
        await this.run(child, inner, (document) => {
          runner.addFields(row, inner, document);
          outer(document);
        }).catch((error: unknown) => this.#passOver(child, error));
      }
    }
  }

  /** One bad file among many may be skipped. */
  #passOver({ entity }: EntityRunner, error: unknown): void {
    if ((entity.attributes.onError ?? 'abort') === 'abort') throw error;
    this.context.progress.skipped++;
    this.context.warn((error as Error).message);
  }

  async #importRows(
    runner: EntityRunner,
    variables: Variables,
    outer: (document: ImportedDocument) => void,
    source?: RowSource,
  ): Promise<void> {
    const { progress } = this.context;
    for await (const row of runner.rows(variables, false, source)) {
      if (this.#isFull) return;
      if (this.#seen++ < this.job.start) continue;
      const document = emptyDocument();
      try {
        await this.#addRow(runner, row, variables, document);
      } catch (error) {
        if (!(error instanceof SkippedDocument)) throw error;
        progress.skipped++;
        continue;
      }
      if (document.fields.size === 0) continue;
      outer(document);
      progress.documents++;
      await this.emit({ kind: 'add', document });
    }
  }

  async #addRow(runner: EntityRunner, row: Row, outer: Variables, document: ImportedDocument): Promise<void> {
    const [ids, queries] = [valuesOf(row.get('$deleteDocById')), valuesOf(row.get('$deleteDocByQuery'))];
    for (const id of ids) await this.emit({ kind: 'deleteById', id: cellText(id) });
    for (const query of queries) await this.emit({ kind: 'deleteByQuery', query: cellText(query) });
    if (row.isSet('$skipDoc')) throw new SkippedDocument();
    if (row.isSet('$skipRow')) return;
    const variables = outer.with(runner.entity.name, row);
    runner.addFields(row, variables, document);
    for (const child of runner.children) {
      for await (const childRow of child.rows(variables, true)) {
        const target = child.entity.attributes.child === 'true' ? emptyDocument() : document;
        await this.#addRow(child, childRow, variables, target);
        if (target !== document && target.fields.size > 0) document.children.push(target);
      }
    }
  }

  async #importChanges(
    runner: EntityRunner,
    variables: Variables,
    outer: (document: ImportedDocument) => void,
  ): Promise<void> {
    const { progress, definition } = this.context;
    const uniqueKey = definition.schema.uniqueKey?.name;
    const { deletedPkQuery } = runner.entity.attributes;
    const done = new Set<string>();
    // Transformers make the ids of documents, and so see the keys of deleted rows too.
    const deleted = deletedPkQuery === undefined ? undefined : runner.query(deletedPkQuery);
    const noted: RowSource = async function* (given) {
      for await (const row of deleted?.(given) ?? []) {
        done.add(cellText(row.get(keyColumn(runner, row, uniqueKey))));
        yield row;
      }
    };
    for await (const row of runner.rows(variables, false, noted)) {
      const idColumn = [...row].find(([column]) => runner.targetsOf(column).includes(uniqueKey ?? ''))?.[0];
      progress.changed++;
      await this.emit({ kind: 'deleteById', id: cellText(row.get(idColumn ?? keyColumn(runner, row, uniqueKey))) });
    }
    for await (const row of changedRows(runner, variables)) {
      const column = keyColumn(runner, row, uniqueKey);
      const key = cellText(row.get(column));
      if (done.has(key)) continue;
      done.add(key);
      progress.changed++;
      await this.#importRows(
        runner,
        variables.with('dataimporter.delta', row),
        outer,
        runner.query(deltaImportQuery(runner, column)),
      );
    }
  }
}
