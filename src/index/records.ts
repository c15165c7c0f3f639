// One line of text for each document, in compressed blocks.
import { ByteWriter, compress, decompress } from './bytes.ts';
import { accumulate } from './column.ts';
import { floorIndex } from './int-list.ts';
import type { Address, PageReader, PageStream } from './pages.ts';

const LINE_END = 10;

function lineOf(block: Buffer, line: number): string {
  let start = 0;
  for (let i = 0; i < line; i++) start = block.indexOf(LINE_END, start) + 1;
  return block.toString('utf8', start, block.indexOf(LINE_END, start));
}

export class RecordsBuilder {
  /** Compressed blocks that have not been written out. */
  readonly #blocks: Buffer[] = [];
  readonly #addresses: Address[] = [];
  readonly #firstDocs: number[] = [0];
  readonly #open = new ByteWriter();
  #count = 0;
  heldBytes = 0;

  constructor(private readonly blockBytes: number) {}

  /** `record` must have no line end in it. */
  add(record: string): void {
    this.#open.text(record);
    this.#open.varint(LINE_END);
    this.#count++;
    if (this.#open.length >= this.blockBytes) this.#closeBlock();
  }

  /** Takes over another segment's block unchanged. */
  addBlock(compressed: Buffer, count: number): void {
    this.#closeBlock();
    this.#count += count;
    this.#push(compressed);
  }

  #push(compressed: Buffer): void {
    this.#blocks.push(compressed);
    this.#firstDocs.push(this.#count);
    this.heldBytes += compressed.length;
  }

  #closeBlock(): void {
    if (this.#open.length > 0) this.#push(compress(this.#open.written()));
    this.#open.length = 0;
  }

  /** Works only while no block has been written out. */
  get(doc: number): string {
    const block = floorIndex(this.#firstDocs, doc);
    const lines = block < this.#blocks.length ? decompress(this.#blocks[block]) : this.#open.written();
    return lineOf(lines, doc - this.#firstDocs[block]);
  }

  /** Writes out the full blocks, to free their memory. */
  spill(stream: PageStream): void {
    for (const block of this.#blocks.splice(0)) this.#addresses.push(stream.appendCompressed(block));
    this.heldBytes = 0;
  }

  /** Writes out everything, and returns the index of blocks. */
  finish(stream: PageStream): ByteWriter {
    this.#closeBlock();
    this.spill(stream);
    const index = new ByteWriter();
    index.varint(this.#addresses.length);
    this.#addresses.forEach((address, i) => {
      index.varint(this.#firstDocs[i + 1] - this.#firstDocs[i]);
      index.varint(address - (this.#addresses[i - 1] ?? 0));
    });
    return index;
  }
}

export class Records {
  /** Each block's first document, and one more entry. */
  readonly firstDocs: Int32Array;
  readonly #addresses: Float64Array;
  // Reading documents in order decompresses each block once.
  #openBlock = -1;
  #openLines: Buffer = Buffer.alloc(0);

  constructor(
    private readonly pages: PageReader,
    indexAddress: Address,
    /** Pages of large blocks are not worth their memory: reading one costs about as much as decompressing it. */
    private readonly cachesPages: boolean,
  ) {
    const index = pages.whole(indexAddress);
    this.#addresses = new Float64Array(index.varint());
    this.firstDocs = new Int32Array(this.#addresses.length + 1);
    for (let i = 0, address = 0; i < this.#addresses.length; i++) {
      this.firstDocs[i + 1] = index.varint();
      this.#addresses[i] = address += index.varint();
    }
    accumulate(this.firstDocs);
  }

  compressedBlock(block: number): Buffer {
    return this.pages.compressed(this.#addresses[block], this.cachesPages);
  }

  /** Whether the document is in the block that was read last. */
  isOpen(doc: number): boolean {
    return doc >= this.firstDocs[this.#openBlock] && doc < this.firstDocs[this.#openBlock + 1];
  }

  get(doc: number): string {
    const block = floorIndex(this.firstDocs, doc);
    if (block !== this.#openBlock) {
      this.#openLines = decompress(this.compressedBlock(block));
      this.#openBlock = block;
    }
    return lineOf(this.#openLines, doc - this.firstDocs[block]);
  }
}
