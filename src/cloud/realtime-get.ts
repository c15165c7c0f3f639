// /get in a cluster. A replica answers only when it has applied all of the log, so every acknowledged update shows.
import { DocumentList, type ResultDocument } from '../base/values.ts';
import { requestMessage } from '../core/messages.ts';
import { idsOf } from '../handlers/get-handler.ts';
import type { Answer, SolrRequest } from '../handlers/handler.ts';
import { ROUTE } from '../update/replication/relay.ts';
import { decodeValue } from '../update/replication/value-codec.ts';
import type { Cluster } from './cluster.ts';
import { shardsOfCommand } from './routing.ts';
import type { ShardClient } from './shard-client.ts';
import { activeShards, type Collection } from './state.ts';
import { persistently } from './waiting.ts';

export async function realtimeGet(
  request: SolrRequest,
  collection: Collection,
  { logs }: Cluster,
  client: ShardClient,
): Promise<Answer> {
  const { params } = request;
  const ids = idsOf(params);
  if (ids.length === 0) return { sections: {} };
  const shards = activeShards(collection);
  // An id is looked for wherever a deletion of it would go.
  const places = ids.map((id) => shardsOfCommand(collection, shards, { kind: 'deleteById', id }, params.get(ROUTE)));
  const message = requestMessage({ ...request, headers: {}, params: params.without('id', 'ids') }, []);
  const found = new Map<string, ResultDocument>();
  const lookUps = shards.map(async (shard) => {
    const own = ids.filter((_, i) => places[i].includes(shard));
    if (own.length === 0) return;
    const { last_seq: last } = await persistently(`read the log of ${shard.name}`, () => logs.extent(shard.log));
    for (const [i, text] of (await client.ask(shard, (api) => api.lookUp(last, message, own))).entries()) {
      const document = decodeValue<ResultDocument | null>(text);
      if (document) found.set(own[i], document);
    }
  });
  await Promise.all(lookUps);
  const documents = ids.flatMap((id) => found.get(id) ?? []);
  if (!params.has('ids') && ids.length === 1) return { sections: { doc: documents.at(0) ?? null } };
  const response = new DocumentList(documents.length, 0, documents);
  response.columns = () => [...new Set(documents.flatMap(({ fields }) => [...fields.keys()]))];
  return { sections: { response } };
}
