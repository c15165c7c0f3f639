import type { Middleware } from 'koa';
import { log } from '../base/log.ts';
import { visitorOf } from './access/gate.ts';

/** Logs each request once it has its answer: address, user, method, URL, status and time. */
export const requestLog: Middleware = async (context, next) => {
  const startedAt = performance.now();
  await next();
  const { req, method, url, status } = context;
  const who = `${req.socket.remoteAddress ?? '-'} ${visitorOf(req)?.user ?? '-'}`;
  log('INFO', 'request', `${who} ${method} ${url} ${status} ${Math.round(performance.now() - startedAt)} ms`);
};
