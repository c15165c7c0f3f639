import { limitNote, limits } from '../../base/limits.ts';
import { textOf } from '../../base/value-text.ts';
import { Double, Float, InputDocument, longValue, NamedList, narrowInteger, type Value } from '../../base/values.ts';
import { ByteSource } from '../byte-source.ts';
import { INCOMPLETE } from '../resumable.ts';
import { FORMAT_VERSION, MORE_BITS, SIZE_MASK, TAG } from './tags.ts';

/** Reads the values that update requests are made of. A map entry is read as an array of its key and value. */
export class JavabinDecoder extends ByteSource {
  #depth = 0;
  /** Read since the last mark, which is what memory holds at once. */
  #values = 0;
  #names: string[] = [];

  constructor() {
    super('javabin');
  }

  mark(): () => void {
    const [position, nameCount] = [this.position, this.#names.length];
    this.#values = 0;
    return () => {
      this.position = position;
      this.#names.length = nameCount;
      this.#depth = 0;
    };
  }

  /** Starts on the next message of the body, if there is one. */
  nextMessage(): boolean {
    if (this.isWhole && this.unread === 0) return false;
    const version = this.#byte();
    if (version !== FORMAT_VERSION) throw this.error(`expected version ${FORMAT_VERSION}, but found ${version}.`);
    this.#names = [];
    return true;
  }

  /** Steps into a named list and returns its size. */
  openNamedList(): number {
    const tag = this.#byte();
    const kind = tag & ~SIZE_MASK;
    if (kind !== TAG.namedList && kind !== TAG.orderedMap) throw this.error('expected an update request.');
    return this.#size(tag);
  }

  /** Steps over `tag` if it is next. */
  skip(tag: number): boolean {
    if (this.#byte() === tag) return true;
    this.position--;
    return false;
  }

  value(): Value {
    if (++this.#depth > limits.dataDepth) throw this.error(`values are nested more than ${limits.dataDepth} deep.`);
    if (++this.#values > limits.values) throw this.error(`it has too many values ${limitNote('values')}.`);
    const tag = this.#byte();
    const value = tag > SIZE_MASK ? this.#sizedValue(tag) : this.#plainValue(tag);
    this.#depth--;
    return value;
  }

  /** Steps over `size` bytes and returns where they start. */
  #take(size: number): number {
    if (size > this.unread) throw this.isWhole ? this.error('the body ends too early.') : INCOMPLETE;
    return (this.position += size) - size;
  }

  #byte(): number {
    return this.buffer[this.#take(1)];
  }

  #variable(): number {
    let value = 0;
    for (let scale = 1; scale < 2 ** 53; scale *= 0x80) {
      const byte = this.#byte();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw this.error('a number is too long.');
  }

  #size(tag: number): number {
    const size = tag & SIZE_MASK;
    return size === SIZE_MASK ? size + this.#variable() : size;
  }

  /** Reads `count` items or, without a count, up to an end tag. */
  #repeat<T>(count: number | undefined, read: () => T): T[] {
    const items: T[] = [];
    while (count === undefined ? !this.skip(TAG.end) : items.length < count) items.push(read());
    return items;
  }

  #pairs(count?: number): [string, Value][] {
    return this.#repeat(count, () => [textOf(this.value()), this.value()]);
  }

  #sizedValue(tag: number): Value {
    const kind = tag & ~SIZE_MASK;
    if (kind === TAG.smallInt || kind === TAG.smallLong) {
      const high = tag & MORE_BITS ? this.#variable() : 0;
      if (kind === TAG.smallInt) return (high << 4) | (tag & 0x0f);
      return longValue(narrowInteger((BigInt(high) << 4n) | BigInt(tag & 0x0f)));
    }
    const size = this.#size(tag);
    if (kind === TAG.string) return this.buffer.toString('utf8', this.#take(size), this.position);
    if (kind === TAG.array) return this.#repeat(size, () => this.value());
    if (kind === TAG.orderedMap) return new Map(this.#pairs(size));
    if (kind === TAG.namedList) return new NamedList(this.#pairs(size));
    if (size > this.#names.length) throw this.error('a name refers to none that came before.');
    return this.#names[(size || this.#names.push(textOf(this.value()))) - 1];
  }

  #plainValue(tag: number): Value {
    const bytes = this.buffer;
    switch (tag) {
      case TAG.null:
        return null;
      case TAG.true:
      case TAG.false:
        return tag === TAG.true;
      case TAG.byte:
        return bytes.readInt8(this.#take(1));
      case TAG.short:
        return bytes.readInt16BE(this.#take(2));
      case TAG.int:
        return bytes.readInt32BE(this.#take(4));
      case TAG.long:
        return longValue(narrowInteger(bytes.readBigInt64BE(this.#take(8))));
      case TAG.float:
        return new Float(bytes.readFloatBE(this.#take(4)));
      case TAG.double:
        return new Double(bytes.readDoubleBE(this.#take(8)));
      case TAG.date:
        return this.#date();
      case TAG.bytes:
        return Buffer.from(bytes.subarray(this.#take(this.#variable()), this.position));
      case TAG.map:
        return new Map(this.#pairs(this.#variable()));
      case TAG.entryIterator:
        return new Map(this.#pairs());
      case TAG.iterator:
        return this.#repeat(undefined, () => this.value());
      case TAG.entry:
        return [this.value(), this.value()];
      case TAG.enum:
        return [this.value(), this.value()][1];
      case TAG.inputDocument:
        return this.#document();
      default:
        throw this.error(`the type ${tag} has no place in an update.`);
    }
  }

  #date(): Date {
    const date = new Date(Number(this.buffer.readBigInt64BE(this.#take(8))));
    if (Number.isNaN(date.getTime())) throw this.error('a date is out of range.');
    return date;
  }

  /** The floats before the fields and before a name are boosts, which have no effect. */
  #document(): InputDocument {
    const document = new InputDocument();
    const size = this.#variable();
    this.value();
    for (let i = 0; i < size; i++) {
      let name = this.value();
      if (name instanceof Float) name = this.value();
      if (name instanceof InputDocument) (document.children ??= []).push(name);
      else document.fields.set(textOf(name), this.value());
    }
    return document;
  }
}
