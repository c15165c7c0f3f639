// Reads the pages of segments that belong to other cores: from their files, or from another node through the courier.
import { BroadcastChannel, type MessagePort, receiveMessageOnPort, threadId } from 'node:worker_threads';
import { SolrError } from '../base/errors.ts';
import type { SegmentOrigin } from '../index/directory.ts';
import type { PageSource } from '../index/pages.ts';
import type { SegmentState } from '../index/snapshot.ts';
import { IndexStore } from '../storage/index-store.ts';

export interface PageOrder {
  readonly number: number;
  readonly lender: string;
  readonly segment: number;
  readonly page: number;
  /** The name of the channel for the delivery. */
  readonly deliverTo: string;
  /** Counted up after each delivery. */
  readonly bell: Int32Array;
}

export interface PageDelivery {
  readonly number: number;
  readonly bytes?: Uint8Array;
  readonly problem?: string;
}

const LONGEST_WAIT_MS = 30_000;
let lastOrder = 0;
let mailbox: { deliverTo: string; channel: BroadcastChannel; bell: Int32Array } | undefined;

/** Searches are synchronous, so the thread sleeps until the courier's thread has the page. */
function fetchPage(courier: string, lender: string, segment: number, page: number): Buffer {
  if (!mailbox) {
    const deliverTo = `sundog-pages-${threadId}`;
    mailbox = { deliverTo, channel: new BroadcastChannel(deliverTo), bell: new Int32Array(new SharedArrayBuffer(4)) };
    mailbox.channel.unref();
  }
  const { deliverTo, channel, bell } = mailbox;
  const number = ++lastOrder;
  const orders = new BroadcastChannel(courier);
  orders.postMessage({ number, lender, segment, page, deliverTo, bell } satisfies PageOrder);
  orders.close();
  for (;;) {
    const rings = Atomics.load(bell, 0);
    const delivery = receiveMessageOnPort(channel as unknown as MessagePort)?.message as PageDelivery | undefined;
    if (!delivery && Atomics.wait(bell, 0, rings, LONGEST_WAIT_MS) === 'timed-out')
      throw new SolrError(503, 'A shard did not send its data in time.');
    if (delivery?.number !== number) continue;
    const { bytes, problem } = delivery;
    if (!bytes) throw new SolrError(503, `A shard did not send its data: ${problem}`);
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }
}

export class BorrowedPages {
  readonly #stores = new Map<string, IndexStore>();

  of({ lender, segment, indexFile, courier }: SegmentOrigin): PageSource {
    if (indexFile === undefined) return { readPage: (_, page) => fetchPage(courier, lender, segment, page) };
    const store = this.#stores.get(lender) ?? new IndexStore(indexFile);
    this.#stores.set(lender, store);
    return { readPage: (_, page) => store.readPage(segment, page) };
  }

  /** Closes the files that none of these segments is in. */
  keepOnly(segments: readonly SegmentState[]): void {
    for (const [lender, store] of this.#stores) {
      if (segments.some(({ info }) => info.origin?.lender === lender)) continue;
      store.close();
      this.#stores.delete(lender);
    }
  }
}
