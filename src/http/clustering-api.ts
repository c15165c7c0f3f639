import { join } from 'node:path';
import type { Context, Middleware } from 'koa';
import { SolrError } from '../base/errors.ts';
import { logError } from '../base/log.ts';
import { errorAnswer, type ServiceAnswer } from '../dcs/answers.ts';
import { ServiceThreads } from '../dcs/service-threads.ts';
import { discardBody, readBody } from './body.ts';
import { parseQueryString } from './query-string.ts';
import { send } from './send.ts';

const PREFIX = '/service';
// The service keeps nothing and reads no index, so any page may call it.
const OPEN_TO_ALL = {
  'Access-Control-Allow-Origin': '*',
  'Access-Control-Allow-Methods': 'GET, POST',
  'Access-Control-Allow-Headers': 'Origin, X-Requested-With, Content-Type, Accept',
};

/** The document clustering service: everything under /service/. */
export function clusteringApi(home: string): { middleware: Middleware; close(): Promise<void> } {
  const threads = new ServiceThreads();
  const answer = async ({ method, path, querystring, req }: Context): Promise<ServiceAnswer> => {
    try {
      return await threads.answer({
        method,
        path: path.slice(PREFIX.length),
        query: parseQueryString(querystring),
        body: await readBody(req),
        templateDirectory: join(home, 'clustering', 'templates'),
      });
    } catch (error) {
      if (!(error instanceof SolrError)) logError('clustering', error);
      discardBody(req);
      return errorAnswer(error);
    }
  };
  return {
    async middleware(context, next) {
      if (!context.path.startsWith(`${PREFIX}/`)) return next();
      context.set(OPEN_TO_ALL);
      if (context.method === 'OPTIONS') context.status = 204;
      else send(context, await answer(context));
    },
    close: () => threads.close(),
  };
}
