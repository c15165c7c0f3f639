// What a segment holds and where. It is stored as JSON in the segment's first page.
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

export interface Directory {
  readonly terms: [field: string, entry: TermsEntry][];
  readonly numbers: [field: string, column: Address][];
  readonly bytes: [field: string, column: Address][];
  /** The names that occur in the documents' kept values. */
  readonly keptFields: string[];
  readonly shortRecords: Address;
  readonly longRecords: Address;
}

/** What a commit says of a segment. */
export interface SegmentInfo {
  readonly id: number;
  readonly maxDoc: number;
  readonly pageCount: number;
  readonly bytes: number;
}
