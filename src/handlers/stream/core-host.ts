// Expressions reach cores by ordinary requests, so that each runs in the thread that suits it.
import { badRequest, SolrError } from '../../base/errors.ts';
import { Params } from '../../base/params.ts';
import { textOf } from '../../base/value-text.ts';
import type { Value } from '../../base/values.ts';
import { parseJson } from '../../formats/json/parse-json.ts';
import { toJson } from '../../formats/json/writer.ts';
import type { StreamHost, Tuple } from '../../streaming/model.ts';
import { dig, isTuple } from '../../streaming/tuples.ts';
import type { Container, CoreControl, Reply } from '../handler.ts';

const PLAIN_JSON = { wt: 'json', indent: 'false', 'json.wrf': '', 'json.nl': 'map' };
const SEARCH_CLASSES = ['SearchHandler', 'StandardRequestHandler'];

/** Each chunk of a streamed body is whole characters. */
async function* chunksOf({ body }: Reply): AsyncGenerator<string> {
  const chunks = typeof body === 'string' || body instanceof Uint8Array ? [body] : body;
  for await (const chunk of chunks) yield typeof chunk === 'string' ? chunk : Buffer.from(chunk).toString();
}

export async function answerOf(core: string, reply: Reply): Promise<Value> {
  let text = '';
  for await (const chunk of chunksOf(reply)) text += chunk;
  const answer = parseJson(text);
  if (reply.status === 200) return answer;
  throw new SolrError(reply.status, `${core}: ${textOf(dig(answer, 'error', 'msg') ?? text)}`);
}

/** An export has each document on a line of its own, after the line that opens the list. No chunk splits one. */
async function* exportedDocuments(core: string, reply: Reply): AsyncGenerator<Tuple> {
  if (typeof reply.body === 'string') await answerOf(core, reply);
  for await (const chunk of chunksOf(reply)) {
    for (const line of chunk.split('\n').slice(1)) {
      const document = line.startsWith('{') ? parseJson(line.endsWith(',') ? line.slice(0, -1) : line) : null;
      if (!isTuple(document)) continue;
      if (document.has('EXCEPTION')) throw badRequest(`${core}: ${textOf(dig(document, 'EXCEPTION'))}`);
      yield document;
    }
  }
}

export function coreHost(container: Container): StreamHost {
  const namesOf = (name: string): string[] => container.collectionsOf?.(name) ?? [name];
  const coreOf = (name: string): CoreControl => container.core(namesOf(name)[0]);
  const send = (core: string, path: string, params: Params, body?: Value): Promise<Reply> =>
    coreOf(core).request({
      method: body === undefined ? 'GET' : 'POST',
      path,
      params: params
        .without('qt', 'expr')
        .with({ ...PLAIN_JSON, ...(namesOf(core).length > 1 && { collection: core }) }),
      headers: {},
      bodies: body === undefined ? [] : [{ contentType: 'application/json', bytes: Buffer.from(toJson(body)) }],
    });
  return {
    async search(core, params) {
      const path = params.get('qt', '/select');
      const className = coreOf(core).definition.config.handlers.get(path)?.className ?? '';
      if (path !== '/select' && !SEARCH_CLASSES.includes(className)) {
        throw badRequest(`qt must name a search handler of ${core}, but is "${path}".`);
      }
      return answerOf(core, await send(core, path, params));
    },
    async *export(core, params) {
      yield* exportedDocuments(core, await send(core, '/export', params));
    },
    get: async (core, id) => dig(await answerOf(core, await send(core, '/get', Params.of({ id }))), 'doc'),
    update: async (core, body) => void (await answerOf(core, await send(core, '/update', Params.EMPTY, body))),
  };
}
