// Puts the segments of several shards into one snapshot, on which a search runs as on a single node.
import { type SegmentState, sharedBitset } from '../index/snapshot.ts';
import type { Cluster } from './cluster.ts';
import type { Loan, ShardClient } from './shard-client.ts';
import { baseUrlOf, type Replica, type Shard } from './state.ts';

export interface Borrowed extends Loan {
  /** The URL of the replica that lent it. */
  readonly url: string;
  /** With ids that are unique on this node, and with their origin. */
  readonly segments: readonly SegmentState[];
}

/** Segment ids stay below this, so a lender's number times it keeps those of different lenders apart. */
const IDS_PER_LENDER = 2 ** 29;

export class Borrower {
  /** By the shard's log. `turn` keeps a slow answer from replacing a later one. */
  readonly #latest = new Map<string, { borrowed: Borrowed; firstId: number; turn: number }>();
  #lastTurn = 0;
  #lenderCount = 0;

  constructor(
    private readonly cluster: Cluster,
    private readonly client: ShardClient,
  ) {}

  /** After this, `latest` has every commit that had returned before it. */
  async renew(shard: Shard, limitMs: number): Promise<void> {
    const turn = ++this.#lastTurn;
    const held = this.#latest.get(shard.log);
    const known = held && { lender: held.borrowed.lender, version: held.borrowed.version };
    const { loan, replica } = await this.client.ask(
      shard,
      async (api, replica) => ({ loan: await api.lend(known), replica }),
      limitMs,
    );
    const latest = this.#latest.get(shard.log);
    if (latest && latest.turn > turn) return;
    if (held && !loan.segments) return void this.#latest.set(shard.log, { ...held, turn });
    const firstId = latest?.borrowed.lender === loan.lender ? latest.firstId : ++this.#lenderCount * IDS_PER_LENDER;
    const url = `${baseUrlOf(this.cluster.scheme, replica.node)}/${replica.core}/`;
    const segments = (loan.segments ?? []).map((segment) => this.#adopt(segment, { ...loan, url }, replica, firstId));
    this.#latest.set(shard.log, { borrowed: { ...loan, url, segments }, firstId, turn });
  }

  latest({ log }: Shard): Borrowed | undefined {
    return this.#latest.get(log)?.borrowed;
  }

  keepOnly(shards: readonly Shard[]): void {
    const logs = new Set(shards.map(({ log }) => log));
    for (const log of this.#latest.keys()) if (!logs.has(log)) this.#latest.delete(log);
  }

  #adopt(
    segment: SegmentState,
    { lender, indexFile, url }: Omit<Borrowed, 'segments'>,
    { node }: Replica,
    firstId: number,
  ): SegmentState {
    const { info, deletedCount } = segment;
    const isLocal = node === this.cluster.node;
    let { deleted } = segment;
    if (segment.deleted && !isLocal) (deleted = sharedBitset(info.maxDoc)).set(segment.deleted);
    const origin = {
      lender,
      url,
      segment: info.id,
      indexFile: isLocal ? indexFile : undefined,
      courier: this.cluster.courierChannel,
    };
    return { info: { ...info, id: firstId + info.id, origin }, deleted, deletedCount };
  }
}
