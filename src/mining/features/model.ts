// What learning leaves in a core's features.sqlite. Changing these shapes needs a new version of the store's format.
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { compress, decompress } from '../../index/bytes.ts';
import type { GraphData } from '../embeddings/vector-index.ts';
import type { Vectors } from '../embeddings/vectors.ts';
import type { Feature, OccurrenceLimits } from './label-matcher.ts';
import type { Rows } from './rows.ts';

export interface LearnedExtractor extends OccurrenceLimits {
  readonly key: string;
  readonly targetFields: readonly string[];
  readonly features: readonly Feature[];
}

export interface Embedding {
  readonly vectors: Vectors;
  readonly graph?: GraphData;
}

export type Compression = 'lz4' | 'zip';

export interface Model {
  readonly language: string;
  readonly extractors: readonly LearnedExtractor[];
  readonly stopLabels: readonly number[];
  /** By label. Labels are numbered as they first appear among the extractors' features. */
  readonly idf: Float32Array;
  readonly labelEmbedding?: Embedding;
  /** How documents get their vectors, if they do. */
  readonly documentEmbedding?: { readonly fields: readonly string[]; readonly degree: number };
  readonly compression: Compression;
}

export interface SegmentFeatures {
  /** By feature field: each document's labels in the order of its text. */
  readonly fields: ReadonlyMap<string, Rows>;
  readonly embedding?: Embedding;
}

export const featuresFile = (dataDir: string): string => join(dataDir, 'features.sqlite');

const [LZ4, ZIP] = [0, 1];

export function encode(value: Model | SegmentFeatures, compression: Compression): Buffer {
  const bytes = serialize(value);
  return Buffer.concat(
    compression === 'zip' ? [Buffer.of(ZIP), deflateRawSync(bytes)] : [Buffer.of(LZ4), compress(bytes)],
  );
}

export function decode<T extends Model | SegmentFeatures>(bytes: Buffer): T {
  return deserialize((bytes[0] === ZIP ? inflateRawSync : decompress)(bytes.subarray(1))) as T;
}
