import { Params } from '../base/params.ts';
import type { InputDocument } from '../base/values.ts';
import { IndexWriter } from '../index/index-writer.ts';
import { type EncodedDocument, encodeDocument, STORED } from '../index/kept-document.ts';
import type { SegmentList } from '../index/segment-list.ts';
import { createQueryContext } from '../query/context.ts';
import { parseQuery } from '../query/parse-query.ts';
import type { CoreDefinition } from '../schema/core-definition.ts';
import type { Clock, SchemaField } from '../schema/model.ts';
import { Deadline } from '../search/deadline.ts';
import { OpenSnapshot, Searcher } from '../search/searcher.ts';
import { indexDocument } from './index-document.ts';
import { DocumentPreparer, ROOT_FIELD } from './prepare-document.ts';
import type { LogEntry } from './update-log.ts';

/** The unique key, then `_root_` if the schema has it. The last is what updates replace and delete by. */
function keyFieldsOf({ schema }: CoreDefinition): SchemaField[] {
  return schema.uniqueKey
    ? [schema.uniqueKey, schema.fields.get(ROOT_FIELD)].filter((field) => field !== undefined)
    : [];
}

/** Applies changes to the index under one definition. It knows nothing of the log, which can therefore replay into it. */
export class IndexChanges {
  readonly writer: IndexWriter;
  preparer: DocumentPreparer;
  #keyFields: readonly SchemaField[];
  #open?: OpenSnapshot;

  constructor(
    segments: SegmentList,
    public definition: CoreDefinition,
  ) {
    this.preparer = new DocumentPreparer(definition.schema);
    this.#keyFields = keyFieldsOf(definition);
    this.writer = new IndexWriter(segments, this.#keyFields.at(-1)?.name ?? '');
  }

  redefine(definition: CoreDefinition): void {
    this.definition = definition;
    this.preparer = new DocumentPreparer(definition.schema);
    this.#keyFields = keyFieldsOf(definition);
    this.writer.restart(this.#keyFields.at(-1)?.name);
  }

  /** Adds a block of flat documents, root last, or nothing at all. Returns their sources, for the log. */
  add(block: readonly InputDocument[], version: bigint, overwrites: boolean, clock: Clock): EncodedDocument[] {
    const { preparer, writer } = this;
    const documents = block.map((document) => preparer.prepare(document, version, clock));
    const sources = documents.map(({ fields }) => encodeDocument(fields.filter(({ use }) => use !== 0)));
    const { keepsSource } = this.definition.config.update;
    writer.add(documents[documents.length - 1].key, overwrites, version, () => {
      documents.forEach((document, i) => {
        const kept = keepsSource ? sources[i] : encodeDocument(document.fields.filter(({ use }) => use & STORED));
        try {
          indexDocument(writer.builder, document, kept, this.#keyFields);
        } catch (error) {
          throw preparer.blame(block[i], error);
        }
      });
    });
    return sources;
  }

  deleteByQuery(text: string, params: Params): void {
    const searcher = this.searcher();
    const { schema, config } = this.definition;
    const { query } = parseQuery(text, createQueryContext({ schema, config, params, searcher }), { isFilter: true });
    if (query) this.writer.deleteFromSegments(searcher.docSet(query).parts.map((part) => part.list()));
  }

  apply(entry: LogEntry): void {
    if (entry.kind === 'add') this.add(entry.block, entry.version, entry.overwrites, { now: Date.now() });
    else if (entry.kind === 'deleteKey') this.writer.delete(entry.key);
    else this.deleteByQuery(entry.query, new Params(new Map(entry.params)));
  }

  /** Sees every change so far, committed or not. It is good until the next change. */
  searcher(): Searcher {
    this.writer.flush();
    const { pool, current } = this.writer.segments;
    if (this.#open?.version !== current.version) {
      this.#open?.cache.clear();
      this.#open = new OpenSnapshot(pool, current);
    }
    return new Searcher(this.#open, Deadline.NONE);
  }
}
