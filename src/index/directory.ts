// What a segment holds and where. It is stored as JSON in the segment's first page.
import type { VectorFormat } from '../base/simd/vector-space.ts';
import type { Address } from './pages.ts';

export interface PostingsOptions {
  readonly hasFrequencies: boolean;
  readonly hasPositions: boolean;
  readonly hasNorms: boolean;
}

export interface TermsEntry extends PostingsOptions {
  readonly termCount: number;
  /** Documents with at least one term. */
  readonly docCount: number;
  readonly sumDocFreq: number;
  readonly sumTotalTermFreq: number;
  readonly blockIndex: Address;
  readonly norms?: Address;
}

/** What a column of bytes holds when it holds vectors, and how to link them. */
export interface VectorOptions extends VectorFormat {
  readonly connections: number;
  readonly beamWidth: number;
}

export interface VectorsEntry {
  readonly options: VectorOptions;
  /** Absent when there are few vectors. */
  readonly graph?: Address;
}

export interface Directory {
  readonly terms: [field: string, entry: TermsEntry][];
  readonly numbers: [field: string, column: Address][];
  readonly bytes: [field: string, column: Address][];
  readonly vectors: [field: string, entry: VectorsEntry][];
  /** The names that occur in the documents' kept values. */
  readonly keptFields: string[];
  readonly shortRecords: Address;
  readonly longRecords: Address;
}

/** Where a segment lies that a cluster's search borrows from a replica. */
export interface SegmentOrigin {
  /** Names one replica from its opening to its closing. */
  readonly lender: string;
  /** The replica's, which `[shard]` shows. */
  readonly url?: string;
  /** Its id there. */
  readonly segment: number;
  /** Set when the replica is on this node. */
  readonly indexFile?: string;
  /** The channel of the thread that fetches pages from other nodes. */
  readonly courier: string;
}

/** What a commit says of a segment. */
export interface SegmentInfo {
  readonly id: number;
  /** Stays the same in every copy of the segment, whose `id` may differ. */
  readonly uid: string;
  readonly maxDoc: number;
  readonly pageCount: number;
  readonly bytes: number;
  readonly origin?: SegmentOrigin;
}
