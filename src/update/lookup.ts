// Finds documents as they are now, committed or not, and flushes only when nothing else will do.
import { textOf } from '../base/value-text.ts';
import type { InputDocument } from '../base/values.ts';
import type { Location } from '../index/index-writer.ts';
import { SOURCE, STORED } from '../index/kept-document.ts';
import type { Schema, SchemaField } from '../schema/model.ts';
import { TermQuery } from '../search/queries/term-query.ts';
import type { Searcher } from '../search/searcher.ts';
import { unflatten } from './blocks.ts';
import { ROOT_FIELD, VERSION_FIELD } from './prepare-document.ts';
import { sourceDocument } from './update-log.ts';
import type { Updater } from './updater.ts';

export function docsWithTerm(searcher: Searcher, field: SchemaField, term: string): Int32Array {
  return searcher.docSet(new TermQuery(field, term)).toArray();
}

/** A field's terms, in order. Some may be left only in deleted documents. */
export function indexedTerms({ leaves }: Searcher, name: string): string[] {
  const terms = new Set<string>();
  for (const { segment } of leaves) {
    for (const cursor = segment.terms(name)?.cursor(); cursor?.next();) terms.add(cursor.term());
  }
  return [...terms].sort();
}

/** The id of the root of a flushed document's block. */
export function rootIdOf(searcher: Searcher, doc: number, { uniqueKey }: Schema): string | undefined {
  const source = searcher.source(doc, (name) => name === ROOT_FIELD || name === uniqueKey?.name);
  const id = (source.get(ROOT_FIELD) ?? source.get(uniqueKey?.name ?? ''))?.[0];
  return id === undefined ? undefined : textOf(id);
}

/** Whether a key that no root has belongs to a child document. If it does, everything has been flushed. */
export function isChildKey(updater: Updater, key: string): boolean {
  const { uniqueKey, fields } = updater.changes.indexed.schema;
  if (!uniqueKey || !fields.has(ROOT_FIELD)) return false;
  const { changes } = updater;
  const has = (searcher: Searcher): boolean => docsWithTerm(searcher, uniqueKey, key).length > 0;
  return (changes.writer.hasBufferedChildren || has(changes.flushedSearcher())) && has(updater.searcher());
}

/** Without kept sources, a document is put together as Solr does it: from stored values and doc values. */
function reassembled({ holder, doc }: Location, schema: Schema): InputDocument {
  const values = new Map(holder.document(doc, SOURCE));
  const copies = new Set([...values.keys()].flatMap((name) => schema.copyTargets(name).map(({ field }) => field.name)));
  const isMissing = (name: string): boolean => !values.has(name) && !copies.has(name) && name !== VERSION_FIELD;
  for (const [name, stored] of holder.document(doc, STORED)) if (isMissing(name)) values.set(name, stored);
  if (!('termFields' in holder)) return sourceDocument(values);
  for (const name of [...holder.termFields.keys(), ...holder.numberFields.keys()].filter(isMissing)) {
    const field = schema.find(name);
    if (!field?.docValues || !field.type.column || field.type.kind === 'collation') continue;
    const column =
      field.type.column === 'numbers' ? holder.numberColumn(field.columnName) : holder.termColumn(field.columnName);
    const found = column?.keys(doc).map((key) => field.type.fromKey(key));
    if (found?.length) values.set(name, found);
  }
  return sourceDocument(values);
}

/** A root document with its children, as it could be sent again. */
export function latestTree(updater: Updater, key: string): InputDocument | undefined {
  const { writer, indexed } = updater.changes;
  const { schema } = indexed;
  const { keepsSource } = indexed.config.update;
  if (!keepsSource && writer.isBuffered(key)) updater.searcher();
  const flat = writer
    .locateAll(key)
    .map((at) => (keepsSource ? sourceDocument(at.holder.document(at.doc, SOURCE)) : reassembled(at, schema)));
  // A source outlives the fields that have left the schema.
  const latest = updater.definition.schema;
  for (const { fields } of flat) {
    for (const name of fields.keys())
      if (!latest.find(name) && latest.copyTargets(name).length === 0) fields.delete(name);
  }
  const root = flat.at(-1);
  const idOf = (document: InputDocument): string => textOf(document.fields.get(schema.uniqueKey?.name ?? '') ?? null);
  // A delete by query may have taken the root and left its children.
  if (!root || updater.keyOf(idOf(root), { now: Date.now() }) !== key) return undefined;
  // With overwrite=false a key may have several blocks, of which the last counts.
  const earlierRoot = flat.slice(0, -1).findLastIndex((document) => idOf(document) === idOf(root));
  return unflatten(flat.slice(earlierRoot + 1));
}
