import { Params } from '../base/params.ts';
import type { InputDocument } from '../base/values.ts';
import { IndexWriter } from '../index/index-writer.ts';
import { decodeDocument, type EncodedDocument, encodeDocument, SOURCE, STORED } from '../index/kept-document.ts';
import { SegmentBuilder } from '../index/segment-builder.ts';
import type { SegmentList } from '../index/segment-list.ts';
import { createQueryContext } from '../query/context.ts';
import { parseQuery } from '../query/parse-query.ts';
import type { CoreDefinition } from '../schema/core-definition.ts';
import type { Clock, Schema, SchemaField } from '../schema/model.ts';
import { Deadline } from '../search/deadline.ts';
import { OpenSnapshot, Searcher } from '../search/searcher.ts';
import { indexDocument, keyFieldsOf } from './index-document.ts';
import { DocumentPreparer, type PreparedDocument } from './prepare-document.ts';
import { type TextInverter, TextQueue } from './text-queue.ts';
import { type LogEntry, sourceDocument } from './update-log.ts';

const sourcesOf = ({ fields }: PreparedDocument): EncodedDocument => encodeDocument(fields);

/** Applies changes to the index. It knows nothing of the log, which can therefore replay into it. */
export class IndexChanges {
  readonly writer: IndexWriter;
  /** The latest definition, which new documents must fit. It differs from `indexed` only until a rebuild ends. */
  definition: CoreDefinition;
  readonly #preparers = new WeakMap<Schema, DocumentPreparer>();
  #keyFields: readonly SchemaField[];
  #open?: OpenSnapshot;

  constructor(
    segments: SegmentList,
    /** The definition that the index was built with. */
    public indexed: CoreDefinition,
    openInverter: ((definition: CoreDefinition) => TextInverter) | undefined,
  ) {
    this.definition = indexed;
    this.#keyFields = keyFieldsOf(indexed.schema);
    this.writer = new IndexWriter(segments, this.#keyFields.at(-1)?.name ?? '', () => {
      const definition = this.indexed;
      return new SegmentBuilder(openInverter && new TextQueue(definition.schema, () => openInverter(definition)));
    });
  }

  /** From now on the latest definition is that of the index. */
  adoptDefinition(): void {
    this.indexed = this.definition;
    this.#keyFields = keyFieldsOf(this.indexed.schema);
    this.writer.restart(this.#keyFields.at(-1)?.name);
  }

  #preparer({ schema }: CoreDefinition): DocumentPreparer {
    let preparer = this.#preparers.get(schema);
    if (!preparer) this.#preparers.set(schema, (preparer = new DocumentPreparer(schema)));
    return preparer;
  }

  /** Adds a block of flat documents, root last, or nothing at all. Returns their sources, for the log. */
  add(block: readonly InputDocument[], version: bigint, overwrites: boolean, clock: Clock): EncodedDocument[] {
    const preparer = this.#preparer(this.definition);
    const documents = block.map((document) => preparer.prepare(document, version, clock));
    return this.#addPrepared(block, documents, version, overwrites);
  }

  /** As `add`, for documents that another index accepted. Fields that this schema lacks stay in their sources. */
  addCopy(block: readonly InputDocument[], version: bigint, overwrites: boolean): EncodedDocument[] {
    const preparer = this.#preparer(this.definition);
    const documents = block.map((document) => preparer.prepareKept(document, version, 'refuse'));
    return this.#addPrepared(block, documents, version, overwrites);
  }

  #addPrepared(
    block: readonly InputDocument[],
    documents: readonly PreparedDocument[],
    version: bigint,
    overwrites: boolean,
  ): EncodedDocument[] {
    if (this.definition === this.indexed) return this.#index(block, documents, version, overwrites);
    const accepted = documents
      .map(sourcesOf)
      .map(({ short, long }) => sourceDocument(decodeDocument(short, () => long, SOURCE)));
    return this.#addKept(accepted, version, overwrites);
  }

  #addKept(block: readonly InputDocument[], version: bigint, overwrites: boolean): EncodedDocument[] {
    const preparer = this.#preparer(this.indexed);
    return this.#index(
      block,
      block.map((document) => preparer.prepareKept(document, version, 'keep')),
      version,
      overwrites,
    );
  }

  #index(
    block: readonly InputDocument[],
    documents: readonly PreparedDocument[],
    version: bigint,
    overwrites: boolean,
  ): EncodedDocument[] {
    const { writer } = this;
    const sources = documents.map(sourcesOf);
    const { keepsSource } = this.indexed.config.update;
    writer.add(documents[documents.length - 1].key, overwrites, version, () => {
      documents.forEach((document, i) => {
        const kept = keepsSource ? sources[i] : encodeDocument(document.fields.filter(({ use }) => use & STORED));
        try {
          indexDocument(writer.builder, document, kept, this.#keyFields);
        } catch (error) {
          throw this.#preparer(this.indexed).blame(block[i], error);
        }
      });
    });
    return sources;
  }

  deleteByQuery(text: string, params: Params): void {
    const searcher = this.searcher();
    const { schema, config } = this.indexed;
    const { query } = parseQuery(text, createQueryContext({ schema, config, params, searcher }), { isFilter: true });
    if (query) this.writer.deleteFromSegments(searcher.docSet(query).parts.map((part) => part.list()));
  }

  apply(entry: LogEntry): void {
    if (entry.kind === 'add') this.#addKept(entry.block, entry.version, entry.overwrites);
    else if (entry.kind === 'deleteKey') this.writer.delete(entry.key);
    else this.deleteByQuery(entry.query, new Params(new Map(entry.params)));
  }

  /** Flushes, and drops all that is kept only to make the next change quicker. */
  freeMemory(): void {
    const { pool, store } = this.writer.segments;
    this.writer.restart();
    this.#open?.cache.clear();
    this.#open = undefined;
    pool.keepOnly([]);
    store.freeMemory();
  }

  /** Sees every change so far, committed or not. It is good until the next change. */
  searcher(): Searcher {
    this.writer.flush();
    return this.flushedSearcher();
  }

  /** As `searcher`, but it costs no flush, and so misses the changes since the last. */
  flushedSearcher(): Searcher {
    this.writer.endFlush();
    const { pool, current } = this.writer.segments;
    if (this.#open?.version !== current.version) {
      this.#open?.cache.clear();
      this.#open = new OpenSnapshot(pool, current);
    }
    return new Searcher(this.#open, Deadline.NONE);
  }
}
