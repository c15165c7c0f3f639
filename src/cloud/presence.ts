// Who is there. Each node tells all others of itself every second, and counts as gone after a few silent ones.
import type { Bus } from './nats/bus.ts';
import type { Replica, ReplicaState, Shard } from './state.ts';
import { Signal } from './waiting.ts';

export interface ReplicaReport {
  readonly state: ReplicaState;
  readonly numDocs?: number;
}

export interface NodeReport {
  /** The latest revision of the cluster's state that it has acted on. */
  readonly revision: number;
  /** By core name. */
  readonly replicas: ReadonlyMap<string, ReplicaReport>;
}

interface Heartbeat {
  readonly node: string;
  /** Absent when the node leaves. */
  readonly report?: NodeReport;
}

const TOPIC = 'heartbeat';
const HEARTBEAT_MS = 1000;
const GONE_AFTER_MS = 6000;
/** A node that does not hear itself stops serving before the others stop waiting for it. */
const LEASE_MS = 5000;

export class Presence {
  /** Raised with every heartbeat. */
  readonly news = new Signal();
  readonly #nodes = new Map<string, { report: NodeReport; heardAt: number }>();
  readonly #timer: NodeJS.Timeout = setInterval(() => this.announce(), HEARTBEAT_MS);
  readonly #stopListening: () => void;
  #term = 0;

  constructor(
    private readonly bus: Bus,
    private readonly node: string,
    private readonly report: () => NodeReport,
    hear: (report: NodeReport) => void,
  ) {
    this.#stopListening = bus.listen<Heartbeat>(TOPIC, ({ node: sender, report }) => {
      const isNew = !this.#heardWithin(sender, LEASE_MS);
      if (report) this.#nodes.set(sender, { report, heardAt: performance.now() });
      else this.#nodes.delete(sender);
      if (isNew && sender === node) this.#term++;
      else if (isNew && report) this.announce();
      if (report) hear(report);
      this.news.raise();
    });
    this.announce();
  }

  /** Numbers the unbroken stretches in which this node has been in touch. Undefined while it is not. */
  get term(): number | undefined {
    return this.#heardWithin(this.node, LEASE_MS) ? this.#term : undefined;
  }

  get liveNodes(): string[] {
    return [...this.#nodes.keys()].filter((node) => this.#heardWithin(node, GONE_AFTER_MS)).sort();
  }

  reportOf(node: string): NodeReport | undefined {
    return this.#heardWithin(node, GONE_AFTER_MS) ? this.#nodes.get(node)?.report : undefined;
  }

  reportOn({ node, core }: Replica): ReplicaReport {
    return this.reportOf(node)?.replicas.get(core) ?? { state: 'down' };
  }

  activeReplicas({ replicas }: Shard): Replica[] {
    return replicas.filter((replica) => this.reportOn(replica).state === 'active');
  }

  announce(): void {
    this.bus.tell(TOPIC, { node: this.node, report: this.report() } satisfies Heartbeat);
  }

  leave(): void {
    clearInterval(this.#timer);
    this.#stopListening();
    this.bus.tell(TOPIC, { node: this.node } satisfies Heartbeat);
  }

  #heardWithin(node: string, limitMs: number): boolean {
    return performance.now() - (this.#nodes.get(node)?.heardAt ?? -Infinity) < limitMs;
  }
}
