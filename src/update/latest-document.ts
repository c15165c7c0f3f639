import { badRequest } from '../base/errors.ts';
import { textOf } from '../base/value-text.ts';
import type { InputDocument } from '../base/values.ts';
import type { Location } from '../index/index-writer.ts';
import { SOURCE } from '../index/kept-document.ts';
import type { Clock, Schema } from '../schema/model.ts';
import type { IndexChanges } from './index-changes.ts';
import { ROOT_FIELD, VERSION_FIELD } from './prepare-document.ts';
import { sourceDocument } from './update-log.ts';

export interface LatestDocument {
  /** 0 when the schema has no `_version_`. */
  readonly version: bigint;
  /** The values that it was given, without children. */
  source(): InputDocument;
}

export function keyOf({ uniqueKey }: Schema, id: string, clock: Clock): string {
  if (!uniqueKey) throw badRequest('The schema has no uniqueKey, so documents cannot be addressed by id.');
  return uniqueKey.type.toTerm(uniqueKey.type.parse(id, clock));
}

/** A delete by query may have taken a root and left its children, which still go by its key. */
function isOrphan(schema: Schema, { holder, doc }: Location, key: string): boolean {
  const { uniqueKey, fields } = schema;
  if (!uniqueKey || !fields.has(ROOT_FIELD) || !('termFields' in holder)) return false;
  const id = holder.document(doc, SOURCE, (name) => name === uniqueKey.name).get(uniqueKey.name)?.[0];
  return id !== undefined && keyOf(schema, textOf(id), { now: Date.now() }) !== key;
}

export function latestDocument({ writer, indexed }: IndexChanges, key: string): LatestDocument | undefined {
  const found = writer.locate(key);
  if (!found || isOrphan(indexed.schema, found, key)) return undefined;
  const version = 'version' in found ? found.version : found.holder.numberColumn(VERSION_FIELD)?.keys(found.doc).at(0);
  return { version: BigInt(version ?? 0), source: () => sourceDocument(found.holder.document(found.doc, SOURCE)) };
}
