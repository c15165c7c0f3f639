import { badRequest } from '../../base/errors.ts';
import type { TextDocument } from '../corpus.ts';
import type { Algorithm } from './algorithm.ts';
import { bisectingKMeans } from './bisecting-k-means.ts';
import { hierarchical } from './hierarchical.ts';
import { lingo } from './lingo.ts';
import { stc } from './stc.ts';

export const DEFAULT_ALGORITHM = 'Sundog';

export const ALGORITHMS: ReadonlyMap<string, Algorithm> = new Map([
  ['Bisecting K-Means', bisectingKMeans],
  ['Lingo', lingo],
  ['Lingo3G', hierarchical],
  ['STC', stc],
  [DEFAULT_ALGORITHM, hierarchical],
]);

const MAX_DOCUMENTS = 50_000;
const MAX_CHARACTERS = 20_000_000;

/** Refuses an input that would take too much of a thread's time and memory. */
export function checkInputSize(documents: readonly TextDocument[]): void {
  const characters = documents.flat().reduce((sum, [, text]) => sum + text.length, 0);
  if (documents.length <= MAX_DOCUMENTS && characters <= MAX_CHARACTERS) return;
  throw badRequest(
    `Clustering takes at most ${MAX_DOCUMENTS} documents and ${MAX_CHARACTERS} characters, but was given ` +
      `${documents.length} and ${characters}. Send fewer documents or shorter fields.`,
  );
}
