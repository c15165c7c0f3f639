import { BlockIndex } from './block-index.ts';
import type { Cache } from './cache.ts';
import type { TermsEntry } from './directory.ts';
import { PackedPostings } from './packed-postings.ts';
import type { PageReader } from './pages.ts';
import type { TermState } from './postings-writer.ts';
import { Postings } from './postings.ts';
import { TermCursor } from './term-cursor.ts';

/** One field's terms in one segment. */
export class Terms {
  #index?: BlockIndex;
  #lookup?: TermCursor;
  readonly #normsKey: string;

  constructor(
    private readonly pages: PageReader,
    private readonly cache: Cache,
    readonly entry: TermsEntry,
  ) {
    this.#normsKey = `norms ${entry.norms}`;
  }

  /** Each document's encoded length, or undefined when the field omits norms. */
  norms(): Uint8Array | undefined {
    const address = this.entry.norms;
    if (address === undefined) return undefined;
    return this.cache.get(this.#normsKey, () => {
      const reader = this.pages.whole(address);
      return new Uint8Array(reader.copy(reader.varint()));
    });
  }

  /** A cursor that stands before the first term. */
  cursor(): TermCursor {
    this.#index ??= new BlockIndex(this.pages.whole(this.entry.blockIndex));
    return new TermCursor(this.pages, this.#index, this.entry);
  }

  /** A cursor shared by single lookups. It is good until the next one. */
  get lookup(): TermCursor {
    return (this.#lookup ??= this.cursor());
  }

  find(term: string): TermState | undefined {
    return this.lookup.seekExact(term) ? this.lookup.state() : undefined;
  }

  /** The postings of a term that is searched for. */
  packedPostings(term: TermState): PackedPostings {
    return new PackedPostings(this.pages, this.entry, true).reset(term);
  }

  /** A walker of this field's postings, to be `reset` to a term. */
  postings(): Postings {
    return new Postings(new PackedPostings(this.pages, this.entry));
  }
}
