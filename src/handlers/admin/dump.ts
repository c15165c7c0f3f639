import { Long, type ValueObject } from '../../base/values.ts';
import { paramsValue } from '../exchange.ts';
import type { HandlerFactory, RequestBody } from '../handler.ts';

function describeBody({ name, bytes, contentType }: RequestBody): ValueObject {
  const stream = new TextDecoder().decode(bytes);
  return { name: name ?? null, sourceInfo: null, size: new Long(bytes.length), contentType, stream };
}

/** Answers with the request as a handler sees it. */
export const dumpHandler: HandlerFactory = (spec) => ({
  kind: 'admin',
  handle: ({ params, bodies, path, method }) => ({
    sections: {
      params: paramsValue(params),
      initArgs: params.bool('initArgs', false) ? spec.args : undefined,
      streams: bodies.length > 0 ? bodies.map(describeBody) : undefined,
      context: { webapp: '/solr', path, httpMethod: method },
    },
  }),
});
