import Koa from 'koa';
import { notFound } from '../base/errors.ts';
import { logError } from '../base/log.ts';
import { Params } from '../base/params.ts';
import { type Mode, SINGLE_NODE } from '../cloud/mode.ts';
import type { CoreContainer } from '../core/core-container.ts';
import { Exchange } from '../handlers/exchange.ts';
import { gate } from './access/gate.ts';
import type { SecurityFile } from './access/security-file.ts';
import type { SiteRules } from './access/sites.ts';
import { analysisApi } from './analysis-api.ts';
import { clusteringApi } from './clustering-api.ts';
import { requestLog } from './request-log.ts';
import { send } from './send.ts';
import { solrApi } from './solr-api.ts';
import { storiesApi } from './stories-api.ts';
import { adminUi } from './ui.ts';

/** One family of routes. It passes on the requests that are not its own. */
export interface Api {
  readonly middleware: Koa.Middleware;
  /** Stops its threads and closes its files. */
  close?(): Promise<void>;
}

export interface App {
  readonly koa: Koa;
  close(): Promise<void>;
}

export interface AppOptions {
  readonly security: SecurityFile;
  readonly sites: SiteRules;
  readonly logsRequests?: boolean;
  readonly mode?: Mode;
}

export function createApp(
  container: CoreContainer,
  { security, sites, logsRequests, mode = SINGLE_NODE }: AppOptions,
): App {
  // Searches come right after the UI's few paths, since every API before theirs would add to their time.
  const apis: Api[] = [
    { middleware: adminUi },
    // Every API goes below this row, which lets only those through whom the server admits.
    { middleware: gate(security, sites) },
    // Solr's API would take every path under /api.
    analysisApi(container),
    { middleware: solrApi(container, security, mode) },
    clusteringApi(container.home),
    storiesApi(container),
  ];
  const koa = new Koa();
  if (logsRequests) koa.use(requestLog);
  for (const { middleware } of apis) koa.use(middleware);
  koa.use((context) =>
    send(
      context,
      new Exchange(Params.EMPTY).fail(notFound(`There is nothing at ${context.path}. Solr's API is under /solr/.`)),
    ),
  );
  koa.on('error', (error: Error & { headerSent?: boolean }) => error.headerSent || logError('http', error));
  return { koa, close: async () => void (await Promise.all(apis.map((api) => api.close?.()))) };
}
