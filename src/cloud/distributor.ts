// Takes the commands of a request to the logs of their shards.
import { SolrError } from '../base/errors.ts';
import type { Outcome, ParamEntries, RelayBatch, RoutedCommand } from '../update/replication/model.ts';
import { ROUTE } from '../update/replication/relay.ts';
import type { Cluster } from './cluster.ts';
import { shardsOfCommand } from './routing.ts';
import type { ShardClient } from './shard-client.ts';
import { activeShards, type Collection, collectionNamed, type Shard } from './state.ts';

/** Most characters are one byte, so nearly all entries of this size fit a message. */
const ENTRY_CHARS = 2 ** 19;
const SPLIT_WAIT_MS = 60_000;
const UNHOSTED_WAIT_MS = 4000;

const hasFailed = (outcomes: readonly Outcome[]): boolean => outcomes.some(({ failure }) => failure);

/** How many of the commands from `start` on go into one entry. */
function entryLength(commands: readonly RoutedCommand[], start: number): number {
  let end = start + 1;
  for (
    let size = commands[start].line.length;
    end < commands.length && (size += commands[end].line.length) < ENTRY_CHARS;
  )
    end++;
  return end - start;
}

/** A commit must not show a request that failed on another shard, so it goes by itself, after all before it. */
function stagesOf(commands: readonly RoutedCommand[]): RoutedCommand[][] {
  const stages: RoutedCommand[][] = [];
  for (const [i, command] of commands.entries()) {
    if (i === 0 || command.kind === 'commit' || commands[i - 1].kind === 'commit') stages.push([]);
    stages[stages.length - 1].push(command);
  }
  return stages;
}

export class Distributor {
  constructor(
    private readonly cluster: Cluster,
    private readonly client: ShardClient,
    private readonly name: string,
  ) {}

  get #collection(): Collection {
    return collectionNamed(this.cluster.state.current, this.name);
  }

  async send({ params, commands }: RelayBatch): Promise<Outcome[]> {
    const outcomes: Outcome[] = [];
    for (const stage of stagesOf(commands)) {
      outcomes.push(...(await this.#spread(this.#targetsOf(stage[0]), stage, params)));
      if (hasFailed(outcomes)) break;
    }
    return outcomes;
  }

  /** Copies fill the shards that a split is making. */
  #targetsOf({ kind }: RoutedCommand): Shard[] {
    const collection = this.#collection;
    const unfinished = kind === 'copy' ? collection.shards.filter(({ state }) => state === 'construction') : [];
    return [
      ...unfinished,
      ...activeShards(collection).filter(({ name }) => !unfinished.some(({ parent }) => parent === name)),
    ];
  }

  async #spread(
    shards: readonly Shard[],
    commands: readonly RoutedCommand[],
    params: ParamEntries,
  ): Promise<Outcome[]> {
    const collection = this.#collection;
    const route = params.find(([name]) => name === ROUTE)?.[1][0];
    const shares = new Map<Shard, RoutedCommand[]>();
    for (const command of commands) {
      for (const shard of shardsOfCommand(collection, shards, command, route))
        if (!shares.get(shard)?.push(command)) shares.set(shard, [command]);
    }
    return (await Promise.all([...shares].map(([shard, share]) => this.#deliver(shard, share, params)))).flat();
  }

  /** One entry after another, so that a failure stops the rest. */
  async #deliver(shard: Shard, commands: readonly RoutedCommand[], params: ParamEntries): Promise<Outcome[]> {
    const { client } = this;
    // Nothing is logged that no replica could answer for.
    await client.ask(shard, async () => true, UNHOSTED_WAIT_MS);
    const outcomes: Outcome[] = [];
    for (let start = 0, length; start < commands.length && !hasFailed(outcomes); start += length) {
      length = entryLength(commands, start);
      const lines = commands.slice(start, start + length).map(({ line }) => line);
      const entry = [shard, { config: this.#collection.config, params }, lines.join('\n')] as const;
      const outcome = await (commands[0].kind === 'commit' ? client.writeEverywhere(...entry) : client.write(...entry));
      if (outcome.isRefused)
        return [...outcomes, ...(await this.#spread(await this.#heirsOf(shard), commands.slice(start), params))];
      outcomes.push(outcome);
    }
    return outcomes;
  }

  /** The shards that serve for a sealed one when its split has ended: its parts, or itself if the split failed. */
  async #heirsOf({ name }: Shard): Promise<Shard[]> {
    const { state, presence } = this.cluster;
    const parts = (): Shard[] =>
      state.current.collections.find((one) => one.name === this.name)?.shards.filter(({ parent }) => parent === name) ??
      [];
    await state.refresh();
    if (!(await presence.news.until(() => parts().every((part) => part.state !== 'construction'), SPLIT_WAIT_MS)))
      throw new SolrError(503, `${name} is being split, and takes no updates. Try again when SPLITSHARD has ended.`);
    return parts().length > 0 ? parts() : activeShards(this.#collection).filter((shard) => shard.name === name);
  }
}
