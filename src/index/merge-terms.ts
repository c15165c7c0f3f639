// Writes one field's terms from several segments as one dictionary.
import { Heap } from '../base/heap.ts';
import type { PostingsOptions } from './directory.ts';
import { IntList } from './int-list.ts';
import type { Postings } from './postings.ts';
import { GONE } from './renumber.ts';
import type { SegmentWriter } from './segment-writer.ts';
import type { TermCursor } from './term-cursor.ts';
import { TermKey } from './term-key.ts';
import type { TermsWriter } from './terms-writer.ts';
import type { Terms } from './terms.ts';

export interface TermsPart {
  readonly terms: Terms;
  readonly newDocs: Int32Array;
}

interface Walk {
  /** Its place among the parts, and so that of its documents. */
  readonly order: number;
  readonly newDocs: Int32Array;
  readonly cursor: TermCursor;
  readonly postings: Postings;
}

/** In postings, positions and units of terms, each of which is about a byte of the index. */
const WORK_BETWEEN_CHECKPOINTS = 200_000;

/** One term's postings, gathered from the parts in their order. */
class GatheredPostings {
  readonly docs = new IntList();
  readonly frequencies = new IntList();
  readonly positions = new IntList();
  /** For each document, 1 once it has had any term. */
  readonly hasField: Uint8Array;

  constructor(
    maxDoc: number,
    private readonly hasPositions: boolean,
  ) {
    this.hasField = new Uint8Array(maxDoc);
  }

  add({ cursor, postings, newDocs }: Walk): void {
    for (postings.reset(cursor); postings.nextBlock();) {
      for (let i = 0; i < postings.count; i++) {
        const doc = newDocs[postings.docs[i]];
        if (doc === GONE) continue;
        this.hasField[doc] = 1;
        this.docs.push(doc);
        postings.index = i;
        this.frequencies.push(postings.frequency());
        if (this.hasPositions) postings.appendPositions(this.positions);
      }
    }
  }

  /** Leaves the lists empty. A term whose documents are all gone is dropped. */
  write(term: TermKey, writer: TermsWriter): void {
    const { docs, frequencies, positions } = this;
    if (docs.length === 0) return;
    writer.add(term, {
      docs: docs.values,
      frequencies: frequencies.values,
      positions: positions.values,
      count: docs.length,
      positionsStart: 0,
    });
    docs.length = frequencies.length = positions.length = 0;
  }
}

function mergeNorms(parts: readonly TermsPart[], maxDoc: number): Uint8Array {
  const norms = new Uint8Array(maxDoc);
  for (const { terms, newDocs } of parts) {
    terms.norms()?.forEach((norm, doc) => {
      if (newDocs[doc] !== GONE) norms[newDocs[doc]] = norm;
    });
  }
  return norms;
}

/** The walks that stand on a term, least term first. */
function startWalks(parts: readonly TermsPart[]): Heap<Walk> {
  const walks = new Heap<Walk>((a, b) => a.cursor.key.compareTo(b.cursor.key) || a.order - b.order);
  parts.forEach(({ terms, newDocs }, order) => {
    const cursor = terms.cursor();
    if (cursor.next()) walks.push({ order, newDocs, cursor, postings: terms.postings() });
  });
  return walks;
}

function mergePostings(
  walks: Heap<Walk>,
  gathered: GatheredPostings,
  writer: TermsWriter,
  checkpoint: () => void,
): void {
  const term = new TermKey();
  let work = 0;
  for (let walk = walks.top; walk;) {
    term.copy(walk.cursor.key);
    do {
      gathered.add(walk);
      if (walk.cursor.next()) walks.replaceTop(walk);
      else walks.pop();
      walk = walks.top;
    } while (walk?.cursor.key.compareTo(term) === 0);
    work += term.length + gathered.docs.length + gathered.positions.length;
    gathered.write(term, writer);
    if (work < WORK_BETWEEN_CHECKPOINTS) continue;
    work = 0;
    checkpoint();
  }
}

/** `checkpoint` is called now and then, and may throw. */
export function mergeTerms(
  name: string,
  parts: readonly TermsPart[],
  out: SegmentWriter,
  checkpoint: () => void,
): void {
  const allHave = (option: keyof PostingsOptions): boolean => parts.every(({ terms }) => terms.entry[option]);
  const options = {
    hasFrequencies: allHave('hasFrequencies'),
    hasPositions: allHave('hasPositions'),
    hasNorms: allHave('hasNorms'),
  };
  out.writeTerms(name, options, options.hasNorms ? mergeNorms(parts, out.maxDoc) : undefined, (writer) => {
    const gathered = new GatheredPostings(out.maxDoc, options.hasPositions);
    mergePostings(startWalks(parts), gathered, writer, checkpoint);
    return gathered.hasField.reduce((sum, has) => sum + has, 0);
  });
}
