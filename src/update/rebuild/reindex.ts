import { hasBit } from '../../index/bitset.ts';
import type { SegmentInfo } from '../../index/directory.ts';
import { encodeDocument, SOURCE } from '../../index/kept-document.ts';
import { SegmentBuilder } from '../../index/segment-builder.ts';
import { Segment } from '../../index/segment.ts';
import type { SegmentState } from '../../index/snapshot.ts';
import type { Schema } from '../../schema/model.ts';
import type { IndexStore } from '../../storage/index-store.ts';
import { indexDocument, keyFieldsOf } from '../index-document.ts';
import { DocumentPreparer, ROOT_FIELD, VERSION_FIELD } from '../prepare-document.ts';
import { sourceDocument } from '../update-log.ts';

export interface ReindexJob {
  /** The id of the segment to write. */
  readonly id: number;
  readonly source: SegmentState;
  readonly from: number;
  readonly to: number;
}

/**
 * Indexes a range of a segment's documents again from their sources. A deleted document becomes an empty one, so that
 * every document keeps its number and the segment's deletions, present and future, still fit.
 */
export function reindex(store: IndexStore, { id, source, from, to }: ReindexJob, schema: Schema): SegmentInfo {
  const segment = new Segment(store, source.info);
  const versions = segment.numberColumn(VERSION_FIELD);
  const preparer = new DocumentPreparer(schema);
  const keyFields = keyFieldsOf(schema);
  const builder = new SegmentBuilder();
  try {
    for (let doc = from; doc < to; doc++) {
      if (source.deleted && hasBit(source.deleted, doc)) {
        builder.startDocument(encodeDocument([]), []);
        continue;
      }
      const input = sourceDocument(segment.document(doc, SOURCE));
      const hasRoots = keyFields.at(-1)?.name === ROOT_FIELD;
      if (hasRoots && !input.fields.has(ROOT_FIELD))
        input.fields.set(ROOT_FIELD, input.fields.get(keyFields[0].name) ?? null);
      const document = preparer.prepareKept(input, BigInt(versions?.keys(doc).at(0) ?? 1), 'refuse');
      try {
        indexDocument(builder, document, encodeDocument(document.fields), keyFields);
      } catch (error) {
        throw preparer.blame(input, error);
      }
    }
    return builder.startFlush(store, id)();
  } finally {
    segment.cache.clear();
  }
}
