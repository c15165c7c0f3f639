// Keeps the pages of other sites from using a visitor's browser to reach this server.
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import type { Context } from 'koa';
import { forbidden } from '../../base/errors.ts';

export interface SiteRules {
  /** Names that the server goes by, besides addresses and `localhost`. Absent where any name will do. */
  readonly hosts?: readonly string[];
  /** Sites whose pages may call it. */
  readonly origins: readonly string[];
}

export class SiteGuard {
  /** Nearly every request has the `Host` of the one before. */
  #acceptedHost?: string;

  constructor(private readonly rules: SiteRules) {}

  /** A site can point its own name at 127.0.0.1, and its pages are then of the same origin. Only the name betrays it. */
  checkHost({ req: { headers } }: Context): void {
    const host = headers.host ?? (headers[':authority'] as string | undefined);
    const { hosts } = this.rules;
    if (!hosts || host === undefined || host === this.#acceptedHost) return;
    const name = host.toLowerCase().replace(/\.?(:\d*)?$/, '');
    const isOwn = isIP(name.replace(/^\[(.*)\]$/, '$1')) !== 0 || /(^|\.)localhost$/.test(name);
    if (!isOwn && ![hostname(), ...hosts].some((one) => one === '*' || one.toLowerCase() === name)) {
      throw forbidden(
        `This server does not go by the name "${name}". If it should, start it with --allow-host ${name}.`,
      );
    }
    this.#acceptedHost = host;
  }

  /** True for a request from a page of an allowed site, which then has its CORS headers. Other sites get a 403. */
  checkOrigin(context: Context): boolean {
    const { headers } = context.req;
    const site = headers['sec-fetch-site'];
    // Browsers send Sec-Fetch-Site only to loopback and over TLS, and an image or a script has no Origin.
    const page = headers.origin ?? headers.referer;
    if (site === undefined ? page === undefined : site === 'same-origin' || site === 'none') return false;
    const url = page !== undefined && URL.canParse(page) ? new URL(page) : undefined;
    if (site === undefined && url?.host === context.host.toLowerCase()) return false;
    const { origins } = this.rules;
    const isNamed = url !== undefined && origins.includes(url.origin);
    if (!isNamed && !origins.includes('*')) {
      throw forbidden(
        `A page of another site sent this request. To let it, start the server with --allow-origin ${url?.origin ?? 'URL'}.`,
      );
    }
    context.set({
      'Access-Control-Allow-Origin': isNamed ? url.origin : '*',
      'Access-Control-Allow-Methods': 'GET, HEAD, POST, PUT, DELETE',
      'Access-Control-Allow-Headers': 'Authorization, Content-Type, Content-Encoding, X-Requested-With',
      ...(isNamed && { 'Access-Control-Allow-Credentials': 'true', Vary: 'Origin' }),
    });
    return true;
  }
}
