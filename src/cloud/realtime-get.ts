// /get in a cluster. A replica answers only when it has applied all of the log, so every acknowledged update shows.
import { DocumentList, type ResultDocument } from '../base/values.ts';
import { requestMessage } from '../core/messages.ts';
import { idsOf } from '../handlers/get-handler.ts';
import type { Answer, SolrRequest } from '../handlers/handler.ts';
import { ROUTE } from '../update/replication/relay.ts';
import { decodeValue } from '../update/replication/value-codec.ts';
import type { Remote } from './nats/bus.ts';
import { shardsOfCommand } from './routing.ts';
import type { ReplicaApi, ShardClient } from './shard-client.ts';
import { activeShards, type Collection } from './state.ts';

/** Asks for each id wherever a deletion of it would go. `lookUp` gets the end of the shard's log. */
export async function lookUpAll(
  client: ShardClient,
  collection: Collection,
  ids: readonly string[],
  route: string | undefined,
  lookUp: (api: Remote<ReplicaApi>, last: number, ids: string[]) => Promise<(string | undefined)[] | undefined>,
): Promise<Map<string, string>> {
  const shards = activeShards(collection);
  const places = ids.map((id) => shardsOfCommand(collection, shards, { kind: 'deleteById', id }, route));
  const found = new Map<string, string>();
  const lookUps = shards.map(async (shard) => {
    const own = ids.filter((_, i) => places[i].includes(shard));
    if (own.length === 0) return;
    const last = await client.logEnd(shard);
    for (const [i, text] of (await client.ask(shard, (api) => lookUp(api, last, own))).entries())
      if (text) found.set(own[i], text);
  });
  await Promise.all(lookUps);
  return found;
}

export async function realtimeGet(
  request: SolrRequest,
  collections: readonly Collection[],
  client: ShardClient,
): Promise<Answer> {
  const { params } = request;
  const ids = idsOf(params);
  if (ids.length === 0) return { sections: {} };
  const message = requestMessage({ ...request, headers: {}, params: params.without('id', 'ids') }, []);
  const lookUps = collections.map((collection) =>
    lookUpAll(client, collection, ids, params.get(ROUTE), (api, last, own) => api.lookUp(last, message, own)),
  );
  const found = await Promise.all(lookUps);
  const documents = ids
    .flatMap((id) => found.find((texts) => texts.has(id))?.get(id) ?? [])
    .map((text) => decodeValue<ResultDocument>(text));
  if (!params.has('ids') && ids.length === 1) return { sections: { doc: documents.at(0) ?? null } };
  const response = new DocumentList(documents.length, 0, documents);
  response.columns = () => [...new Set(documents.flatMap(({ fields }) => [...fields.keys()]))];
  return { sections: { response } };
}
