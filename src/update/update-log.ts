// What makes an acknowledged update last: every change since the last hard commit, one line each.
import { logError } from '../base/log.ts';
import { InputDocument, type Value } from '../base/values.ts';
import { ByteWriter } from '../index/bytes.ts';
import { decodeDocument, type EncodedDocument, type KeptValue, SOURCE } from '../index/kept-document.ts';
import type { LogStore } from '../storage/log-store.ts';

export type LogEntry =
  | { readonly kind: 'add'; readonly version: bigint; readonly overwrites: boolean; readonly block: InputDocument[] }
  | { readonly kind: 'deleteKey'; readonly key: string }
  | { readonly kind: 'deleteQuery'; readonly query: string; readonly params: [string, readonly string[]][] };

/** Neither JSON nor an encoded document has a raw tab or line end, so they can separate those. */
const PART = '\t';
const LINE = '\n';
const LARGEST_BATCH_BYTES = 2 ** 21;

export function sourceDocument(source: ReadonlyMap<string, KeptValue[]>): InputDocument {
  return new InputDocument(
    new Map<string, Value>([...source].map(([name, values]) => [name, values.length === 1 ? values[0] : values])),
  );
}

function parseLine(line: string): LogEntry {
  if (line.startsWith('{')) return JSON.parse(line) as LogEntry;
  const [version, overwrites, ...records] = line.split(PART);
  const block: InputDocument[] = [];
  for (let i = 0; i < records.length; i += 2) {
    block.push(sourceDocument(decodeDocument(records[i], () => records[i + 1], SOURCE)));
  }
  return { kind: 'add', version: BigInt(version), overwrites: overwrites === '1', block };
}

export class UpdateLog {
  /** Lines that have not been written. */
  #pending = new ByteWriter();
  #clearedAt = -1;
  #hasFailed = false;
  /** Bytes logged since the last hard commit. */
  size = 0;

  constructor(
    private readonly store: LogStore,
    /** The number of the last batch. */
    public position: number,
  ) {}

  logAdd(version: bigint, overwrites: boolean, block: readonly EncodedDocument[]): void {
    let line = `${version}${PART}${overwrites ? 1 : 0}`;
    for (const { short, long } of block) line += PART + short + PART + long;
    this.#append(line);
  }

  logDelete(entry: Exclude<LogEntry, { kind: 'add' }>): void {
    this.#append(JSON.stringify(entry));
  }

  #append(line: string): void {
    const before = this.#pending.length;
    this.#pending.text(before > 0 ? LINE + line : line);
    this.size += this.#pending.length - before;
  }

  /** Called before each change. While the disk takes nothing it throws, so that refused updates do not pile up. */
  makeRoom(): void {
    if (this.#hasFailed || this.#pending.length > LARGEST_BATCH_BYTES) this.write();
  }

  /** Must be called before any update is acknowledged. If it fails, the next call tries the same entries again. */
  write(): void {
    if (this.#pending.length === 0) return;
    this.#hasFailed = true;
    this.store.append(this.position + 1, this.#pending.written());
    this.#hasFailed = false;
    this.position++;
    this.#pending.length = 0;
  }

  /** Everything after a commit's position. */
  *entriesAfter(position: number): Generator<LogEntry> {
    for (const [batch, lines] of this.store.after(position)) {
      this.position = Math.max(this.position, batch);
      for (const line of lines.split(LINE)) yield parseLine(line);
    }
    if (this.#pending.length > 0) yield* this.#pending.written().toString().split(LINE).map(parseLine);
  }

  /** For when a commit holds it all. The commit stands even if the file cannot be emptied: a replay skips what it has. */
  clear(): void {
    this.#dropPending();
    try {
      this.#emptyStore();
    } catch (error) {
      logError('update', error);
    }
  }

  /** For a rollback. If it throws, the log is as it was. */
  discard(): void {
    this.#emptyStore();
    this.#dropPending();
  }

  #dropPending(): void {
    this.#pending = new ByteWriter();
    this.size = 0;
  }

  #emptyStore(): void {
    if (this.position !== this.#clearedAt) this.store.clear();
    this.#clearedAt = this.position;
  }

  close(): void {
    this.store.close();
  }
}
