// Documents in CBOR (RFC 8949): a map, or an array of maps. Repeated strings may be references, as Jackson writes them.
import { limitNote, limits } from '../base/limits.ts';
import { textOf } from '../base/value-text.ts';
import { Double, Float, InputDocument, narrowInteger, type Value } from '../base/values.ts';
import { ByteSource } from './byte-source.ts';
import { MAJOR, SIMPLE, SMALLEST_WITH_OWN_BYTES } from './cbor-writer.ts';
import { addOptions } from './commands.ts';
import type { ReaderContext, UpdateReader } from './model.ts';
import { INCOMPLETE, type Reading, resumable, whenArrived } from './resumable.ts';

const TAG = { stringReference: 25, stringNamespace: 256 } as const;
const [UNCOUNTED, BREAK] = [31, 0xff];

/** A string gets a number only if a reference to it would be shorter. */
const shortestNumbered = (count: number): number => (count < 24 ? 3 : count < 2 ** 8 ? 4 : count < 2 ** 16 ? 5 : 7);

function halfFloat(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const finite = exponent === 0 ? fraction * 2 ** -24 : (fraction + 1024) * 2 ** (exponent - 25);
  return (bits >> 15 ? -1 : 1) * (exponent < 31 ? finite : fraction === 0 ? Infinity : NaN);
}

class CborDecoder extends ByteSource {
  /** Read since the last mark, which is what memory holds at once. */
  #values = 0;
  #numbered: Value[] | undefined;

  constructor() {
    super('CBOR');
  }

  mark(): () => void {
    const [position, numbered, count] = [this.position, this.#numbered, this.#numbered?.length ?? 0];
    this.#values = 0;
    return () => {
      this.position = position;
      this.#numbered = numbered;
      numbered?.splice(count);
    };
  }

  /** The number of documents that follow: those of the array that it steps into, one, or none at the end. */
  openDocuments(): number {
    if (this.isWhole && this.unread === 0) return -1;
    while (this.#peek() >> 5 === MAJOR.tag) this.#readTag(this.#take(1)[0]);
    return this.#peek() >> 5 === MAJOR.array ? this.#length(this.#take(1)[0]) : 1;
  }

  /** Whether an item follows when `left` are still due. An uncounted series ends with a break. */
  hasNext(left: number): boolean {
    if (left !== Infinity || this.#peek() !== BREAK) return left > 0;
    this.position++;
    return false;
  }

  value(depth: number = 0): Value {
    if (depth > limits.dataDepth) throw this.error(`values are nested more than ${limits.dataDepth} deep.`);
    if (++this.#values > limits.values) throw this.error(`it has too many values ${limitNote('values')}.`);
    const [head] = this.#take(1);
    switch (head >> 5) {
      case MAJOR.unsigned:
        return narrowInteger(this.#argument(head));
      case MAJOR.negative:
        return narrowInteger(-1n - this.#argument(head));
      case MAJOR.bytes:
      case MAJOR.text:
        return this.#string(head);
      case MAJOR.array:
        return this.#series(head, () => this.value(depth + 1));
      case MAJOR.map:
        return new InputDocument(
          new Map(this.#series(head, () => [textOf(this.value(depth + 1)), this.value(depth + 1)])),
        );
      case MAJOR.tag:
        return this.#readTag(head) === TAG.stringReference ? this.#reference() : this.value(depth + 1);
      default:
        return this.#simple(head);
    }
  }

  #take(size: number): Buffer {
    if (size > this.unread) throw this.isWhole ? this.error('the body ends too early.') : INCOMPLETE;
    return this.buffer.subarray(this.position, (this.position += size));
  }

  #peek(): number {
    const [byte] = this.#take(1);
    this.position--;
    return byte;
  }

  #argument(head: number): bigint {
    const size = (head & 31) - SMALLEST_WITH_OWN_BYTES;
    if (size < 0) return BigInt(head & 31);
    if (size > 3) throw this.error(`no item starts with the byte ${head}.`);
    return this.#take(2 ** size).reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
  }

  #length(head: number): number {
    return (head & 31) === UNCOUNTED ? Infinity : Number(this.#argument(head));
  }

  #series<T>(head: number, read: () => T): T[] {
    const items: T[] = [];
    for (let left = this.#length(head); this.hasNext(left); left--) items.push(read());
    return items;
  }

  #readTag(head: number): number {
    const tag = Number(this.#argument(head));
    if (tag === TAG.stringNamespace) this.#numbered = [];
    return tag;
  }

  #reference(): Value {
    const found = this.#numbered?.at(Number(this.#argument(this.#take(1)[0])));
    if (found === undefined) throw this.error('a reference names a string that has not come.');
    return found;
  }

  #string(head: number): Value {
    const piece = (own: number): Buffer => this.#take(Number(this.#argument(own)));
    const isPieced = (head & 31) === UNCOUNTED;
    const bytes = isPieced ? Buffer.concat(this.#series(head, () => piece(this.#take(1)[0]))) : piece(head);
    const value = head >> 5 === MAJOR.text ? bytes.toString() : Buffer.from(bytes);
    if (!isPieced && this.#numbered && bytes.length >= shortestNumbered(this.#numbered.length))
      this.#numbered.push(value);
    return value;
  }

  #simple(head: number): Value {
    if (head === SIMPLE.true || head === SIMPLE.false) return head === SIMPLE.true;
    if (head === SIMPLE.null || head === SIMPLE.undefined) return null;
    if (head === SIMPLE.half) return new Float(halfFloat(this.#take(2).readUInt16BE()));
    if (head === SIMPLE.float) return new Float(this.#take(4).readFloatBE());
    if (head === SIMPLE.double) return new Double(this.#take(8).readDoubleBE());
    throw this.error(`no item starts with the byte ${head}.`);
  }
}

function* readDocuments(decoder: CborDecoder, context: ReaderContext): Reading {
  const options = addOptions(context.params);
  for (let left; (left = yield* whenArrived(decoder, () => decoder.openDocuments())) >= 0;) {
    for (; yield* whenArrived(decoder, decoder.hasNext.bind(decoder, left)); left--) {
      const document = yield* whenArrived(decoder, () => decoder.value());
      if (!(document instanceof InputDocument)) throw decoder.error('expected a document, which is a map.');
      context.emit({ kind: 'add', document, ...options });
    }
  }
}

export function createCborReader(context: ReaderContext): UpdateReader {
  return resumable<Uint8Array, CborDecoder>(new CborDecoder(), (decoder) => readDocuments(decoder, context));
}
