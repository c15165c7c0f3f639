import { badRequest, conflict, messageOf } from '../../base/errors.ts';
import { log } from '../../base/log.ts';
import type { ValueObject } from '../../base/values.ts';
import type { CoreControl } from '../handler.ts';
import { fetchIndex } from './fetch-index.ts';
import { LeaderClient } from './leader-client.ts';
import type { FollowerSettings, LeaderAddress } from './settings.ts';

/** Under the names that `details` gives them. */
interface History {
  timesIndexReplicated: number;
  timesConfigReplicated: number;
  timesFailed: number;
  indexReplicatedAt?: Date;
  confFilesReplicated?: string[];
  confFilesReplicatedAt?: Date;
  lastCycleBytesDownloaded?: number;
  replicationFailedAt?: Date;
  /** Gone once a round succeeds. */
  lastError?: string;
}

const LEADER_DETAILS_MS = 3000;

/** Fetches a leader's commits into a core, at intervals or when asked. */
export class Follower {
  isPollingDisabled = false;
  #settings?: FollowerSettings;
  #timer?: NodeJS.Timeout;
  #nextPollAt?: Date;
  #round?: { readonly control: AbortController; readonly leader: LeaderClient };
  readonly #history: History = { timesIndexReplicated: 0, timesConfigReplicated: 0, timesFailed: 0 };

  constructor(private readonly core: CoreControl) {}

  get isConfigured(): boolean {
    return this.#settings !== undefined;
  }

  /** A new follower polls at once. */
  configure(settings: FollowerSettings | undefined): void {
    const delay = this.#settings ? settings?.pollMs : 0;
    this.#settings = settings;
    this.#schedule(delay);
  }

  #schedule(delayMs: number | undefined): void {
    clearTimeout(this.#timer);
    this.#nextPollAt = undefined;
    if (delayMs === undefined || !this.#settings?.pollMs) return;
    this.#nextPollAt = new Date(Date.now() + delayMs);
    this.#timer = setTimeout(() => {
      this.#schedule(this.#settings?.pollMs);
      if (!this.isPollingDisabled && !this.#round) this.fetch().catch(() => undefined);
    }, delayMs).unref();
  }

  /** It throws at once if it cannot start. A later failure is logged, and rejects. */
  fetch(address: LeaderAddress | undefined = this.#settings): Promise<void> {
    if (!address) throw badRequest('No follower configured or no leaderUrl specified.');
    if (this.#round) throw conflict('A fetch is already under way.');
    const control = new AbortController();
    const leader = new LeaderClient(address, control.signal);
    this.#round = { control, leader };
    return this.#run(leader).finally(() => {
      control.abort();
      this.#round = undefined;
    });
  }

  async #run(leader: LeaderClient): Promise<void> {
    const history = this.#history;
    try {
      const configFiles = await fetchIndex(this.core, leader);
      history.lastError = undefined;
      if (!configFiles) return;
      history.timesIndexReplicated++;
      history.indexReplicatedAt = new Date();
      history.lastCycleBytesDownloaded = leader.bytesRead;
      if (configFiles.length === 0) return;
      history.timesConfigReplicated++;
      history.confFilesReplicated = configFiles;
      history.confFilesReplicatedAt = history.indexReplicatedAt;
    } catch (error) {
      const message = messageOf(error);
      // A leader that stays down is logged once.
      if (message !== history.lastError) log('WARN', 'replication', message, this.core.name);
      history.timesFailed++;
      history.replicationFailedAt = new Date();
      history.lastError = message;
      throw error;
    }
  }

  /** False when there is nothing to abort. */
  abort(): boolean {
    this.#round?.control.abort(new Error('it was aborted'));
    return this.#round !== undefined;
  }

  /** The leader's `details`; undefined when it does not give them in time. */
  async leaderDetails(): Promise<ValueObject | undefined> {
    if (!this.#settings) return undefined;
    const leader = new LeaderClient(this.#settings, AbortSignal.timeout(LEADER_DETAILS_MS));
    const answer = leader.json<{ details?: ValueObject }>('details', { follower: 'false' });
    return (await answer.catch(() => undefined))?.details;
  }

  details(): ValueObject {
    return {
      pollInterval: this.#settings?.pollInterval,
      nextExecutionAt: this.isPollingDisabled ? undefined : this.#nextPollAt,
      ...this.#history,
      lastCycleBytesDownloaded: this.#history.lastCycleBytesDownloaded?.toString(),
      currentDate: new Date(),
      isPollingDisabled: String(this.isPollingDisabled),
      isReplicating: String(this.#round !== undefined),
      bytesDownloaded: this.#round?.leader.bytesRead.toString(),
    };
  }
}
