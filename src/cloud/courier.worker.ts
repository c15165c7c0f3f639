// Carries pages of segments between nodes. It never waits for a search, so nodes that wait for each other cannot lock.
import { BroadcastChannel } from 'node:worker_threads';
import { messageOf } from '../base/errors.ts';
import { serveParent } from '../base/worker-channel.ts';
import type { PageDelivery, PageOrder } from '../core/borrowed-pages.ts';
import { IndexStore } from '../storage/index-store.ts';
import { Bus } from './nats/bus.ts';
import type { Servers } from './nats/connection.ts';

interface Lender {
  page(segment: number, page: number): Uint8Array;
}

const SILENCE_MS = 3000;
const withdrawals = new Map<string, () => void>();
let bus: Bus;

async function deliver({ number, lender, segment, page, deliverTo, bell }: PageOrder): Promise<void> {
  const delivery: PageDelivery = await bus
    .at<Lender>(lender, SILENCE_MS)
    .page(segment, page)
    .then(
      (bytes) => ({ number, bytes }),
      (error: unknown) => ({ number, problem: messageOf(error) }),
    );
  const channel = new BroadcastChannel(deliverTo);
  channel.postMessage(delivery);
  channel.close();
  Atomics.add(bell, 0, 1);
  Atomics.notify(bell, 0);
}

const api = {
  async start(servers: Servers, channel: string): Promise<void> {
    bus = await Bus.connect(servers);
    new BroadcastChannel(channel).onmessage = (event) => void deliver((event as { data: PageOrder }).data);
  },

  async lend(lender: string, indexFile: string): Promise<void> {
    const store = new IndexStore(indexFile);
    const stop = bus.offer(lender, { page: (segment, page) => store.readPage(segment, page) } satisfies Lender);
    withdrawals.set(lender, () => {
      stop();
      store.close();
    });
    await bus.connection.flush();
  },

  withdraw(lender: string): void {
    withdrawals.get(lender)?.();
    withdrawals.delete(lender);
  },

  keepTo: (hosts: readonly string[]): void => bus.keepTo(hosts),
};

export type CourierApi = typeof api;

serveParent(api);
