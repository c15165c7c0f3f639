// For a while after MIGRATE, the updates of a route key reach the target collection too. What is sent there is not the
// command but the document that it left, so atomic updates and version checks happen once, and versions stay equal.
import { isDeepStrictEqual } from 'node:util';
import { SolrError } from '../base/errors.ts';
import { Params } from '../base/params.ts';
import type { DeleteByQueryCommand } from '../base/update-commands.ts';
import type { Outcome, RelayBatch, RoutedCommand } from '../update/replication/model.ts';
import { ROUTE } from '../update/replication/relay.ts';
import { decodeValue, encodeValue } from '../update/replication/value-codec.ts';
import type { Cluster } from './cluster.ts';
import { Distributor } from './distributor.ts';
import { lookUpAll } from './realtime-get.ts';
import type { ShardClient } from './shard-client.ts';
import { collectionNamed, type Forward } from './state.ts';

const COPY_WAIT_MS = 60_000;
const IDS_PER_LOOKUP = 500;

export class Forwarder {
  constructor(
    private readonly cluster: Cluster,
    private readonly client: ShardClient,
    private readonly source: string,
  ) {}

  /** Call it after the source has taken the batch. If no rule is known by then, MIGRATE's own copy includes it. */
  async forward({ params, commands }: RelayBatch, outcomes: readonly Outcome[]): Promise<void> {
    const hasFailed = outcomes.some(({ failure }) => failure);
    for (const rule of this.#rules()) {
      const deletions = hasFailed ? [] : commands.filter(({ kind }) => kind === 'deleteByQuery');
      const ids = commands.flatMap(({ kind, id }) => (kind !== 'copy' && id?.startsWith(rule.keyPrefix) ? id : []));
      if (deletions.length + ids.length === 0 || !(await this.#outlastsCopying(rule))) continue;
      for (const { line } of deletions) await this.#deleteByQuery(rule, line, new Params(new Map(params)));
      for (let i = 0; i < ids.length; i += IDS_PER_LOOKUP) await this.#mirror(rule, ids.slice(i, i + IDS_PER_LOOKUP));
    }
  }

  #rules(): Forward[] {
    const { state, presence } = this.cluster;
    const { collections } = state.current;
    return (collections.find(({ name }) => name === this.source)?.forwards ?? []).filter(
      (rule) =>
        collections.some(({ name }) => name === rule.target) &&
        ('copier' in rule ? presence.reportOf(rule.copier) : Date.now() < rule.until),
    );
  }

  /** Waits for MIGRATE's copy, which would overwrite what came before it. False if MIGRATE failed. */
  async #outlastsCopying({ id, keyPrefix, target }: Forward): Promise<boolean> {
    const { state, presence } = this.cluster;
    const isCopying = (): boolean => this.#rules().some((rule) => rule.id === id && 'copier' in rule);
    if (!(await presence.news.until(() => !isCopying(), COPY_WAIT_MS)))
      throw new SolrError(503, `${keyPrefix} is being copied to ${target}, which lacks this update. Send it again.`);
    return (
      collectionNamed(state.current, this.source).forwards?.some((rule) => rule.id === id && 'until' in rule) ?? false
    );
  }

  /** Another node may be sending an older or newer state of the same document, so it looks again after each write. */
  async #mirror(rule: Forward, ids: readonly string[]): Promise<void> {
    let sent = new Map<string, RoutedCommand>();
    for (let open = [...new Set(ids)]; ; open = [...sent.keys()]) {
      const collection = collectionNamed(this.cluster.state.current, this.source);
      const copies = await lookUpAll(this.client, collection, open, undefined, (api, last, own) =>
        api.copiesOf(last, own),
      );
      const changed = new Map<string, RoutedCommand>();
      for (const id of open) {
        const line = copies.get(id);
        const deletion = { kind: 'deleteById', id } as const;
        const command: RoutedCommand = line ? { kind: 'add', id, line } : { ...deletion, line: encodeValue(deletion) };
        if (!isDeepStrictEqual(command, sent.get(id))) changed.set(id, command);
      }
      if (changed.size === 0) return;
      await this.#send(rule, { params: [], commands: [...(sent = changed).values()] });
    }
  }

  /** It must spare the target's other documents. */
  async #deleteByQuery(rule: Forward, line: string, params: Params): Promise<void> {
    const { schema } = this.cluster.container.core(rule.target).definition;
    const query = `{!bool filter=$migrated.query filter=$migrated.keys}`;
    const limited = params.without('update.chain', 'processor', 'post-processor').with({
      'migrated.query': decodeValue<DeleteByQueryCommand>(line).query,
      'migrated.keys': `{!prefix f=${schema.uniqueKey?.name}}${rule.keyPrefix}`,
      [ROUTE]: rule.keyPrefix,
    });
    const command = { kind: 'deleteByQuery', line: encodeValue({ kind: 'deleteByQuery', query }) } as const;
    await this.#send(rule, { params: [...limited.entries], commands: [command] });
  }

  async #send({ target }: Forward, batch: RelayBatch): Promise<void> {
    for (const { failure } of await new Distributor(this.cluster, this.client, target).send(batch)) {
      if (failure)
        throw new SolrError(
          failure.status,
          `${this.source} took the update, but ${target} did not: ${failure.message}`,
        );
    }
  }
}
