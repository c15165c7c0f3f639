// What STATUS, Luke, the metrics and /admin/segments say of an index.
import { COUNT } from '../../base/counters.ts';
import { LUCENE_VERSION } from '../../base/package.ts';
import { Long, type ValueObject } from '../../base/values.ts';
import type { SegmentState, Snapshot } from '../../index/snapshot.ts';
import type { Leaf } from '../../search/leaf.ts';
import type { CoreControl, HandlerFactory } from '../handler.ts';

export interface IndexTotals {
  readonly numDocs: number;
  readonly maxDoc: number;
  readonly deletedDocs: number;
  readonly bytes: number;
}

export function indexTotals({ segments }: Snapshot): IndexTotals {
  const sum = (part: (segment: SegmentState) => number): number => segments.reduce((all, one) => all + part(one), 0);
  const maxDoc = sum(({ info }) => info.maxDoc);
  const deletedDocs = sum(({ deletedCount }) => deletedCount);
  return { numDocs: maxDoc - deletedDocs, maxDoc, deletedDocs, bytes: sum(({ info }) => info.bytes) };
}

/** As Solr writes sizes: `5.35 KB`. */
export function readableSize(bytes: number): string {
  const units = ['bytes', 'KB', 'MB', 'GB'];
  const power = units.findLastIndex((_, i) => i === 0 || bytes >= 1024 ** i);
  return `${Number((bytes / 1024 ** power).toFixed(2))} ${units[power]}`;
}

function commitData({ counters }: CoreControl): ValueObject {
  const time = counters.updates[COUNT.committedAt];
  return time > 0 ? { commitTimeMSec: String(time) } : {};
}

export function indexInfo(core: CoreControl): ValueObject {
  const { snapshot, counters, dataDir } = core;
  const { numDocs, maxDoc, deletedDocs } = indexTotals(snapshot);
  const committedAt = counters.updates[COUNT.committedAt];
  return {
    numDocs,
    maxDoc,
    deletedDocs,
    version: new Long(snapshot.version),
    segmentCount: snapshot.segments.length,
    current: counters.updates[COUNT.hasUnpublished] === 0,
    hasDeletions: deletedDocs > 0,
    directory: `SQLite@${dataDir}`,
    userData: commitData(core),
    lastModified: committedAt > 0 ? new Date(committedAt) : undefined,
  };
}

function segmentFields({ segment }: Leaf): Map<string, ValueObject> {
  const fields = new Map<string, ValueObject>();
  for (const name of [...segment.numberFields.keys(), ...segment.bytesFields.keys()]) fields.set(name, {});
  for (const [name, { entry }] of segment.termFields) {
    fields.set(name, {
      docCount: entry.docCount,
      termCount: new Long(entry.termCount),
      sumDocFreq: new Long(entry.sumDocFreq),
      sumTotalTermFreq: new Long(entry.sumTotalTermFreq),
    });
  }
  return fields;
}

function describeSegment(leaf: Leaf, showsFields: boolean): [string, ValueObject] {
  const { id, bytes } = leaf.segment.info;
  const name = `_${id.toString(36)}`;
  return [
    name,
    {
      name,
      delCount: leaf.deletedCount,
      softDelCount: 0,
      hasFieldUpdates: false,
      sizeInBytes: new Long(bytes),
      size: leaf.maxDoc,
      version: LUCENE_VERSION,
      fields: showsFields ? segmentFields(leaf) : undefined,
    },
  ];
}

export const segmentsHandler: HandlerFactory = () => ({
  kind: 'admin',
  handle({ params }, core) {
    const showsFields = params.bool('fieldInfo', false);
    const { searcher, release } = core.acquire();
    try {
      const largestFirst = searcher.leaves.toSorted((a, b) => b.maxDoc - b.deletedCount - (a.maxDoc - a.deletedCount));
      const info = {
        commitLuceneVersion: LUCENE_VERSION,
        numSegments: largestFirst.length,
        totalMaxDoc: searcher.maxDoc,
        userData: commitData(core),
      };
      return { sections: { info, segments: new Map(largestFirst.map((leaf) => describeSegment(leaf, showsFields))) } };
    } finally {
      release();
    }
  },
});
