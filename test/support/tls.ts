import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:https';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { Client } from './server.ts';

export const openssl = (words, ...args) => execFileSync('openssl', [...words.split(' '), ...args], { stdio: 'ignore' });

/** Gives the paths of a self-signed certificate for loopback, and of its key. */
export function makeCertificate(directory) {
  const [cert, key] = [join(directory, 'cert.pem'), join(directory, 'key.pem')];
  const subject = '-subj /CN=test -addext subjectAltName=IP:127.0.0.1,DNS:localhost';
  openssl(`req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes ${subject}`, '-out', cert, '-keyout', key);
  return [cert, key];
}

/** Trusts the certificate `ca`, which `fetch` cannot be told to. */
export class TlsClient extends Client {
  constructor(
    url,
    headers,
    private ca,
  ) {
    super(url, headers);
  }

  async fetch(url, { body, ...options }) {
    const [reply] = await once(request(url, { ...options, ca: this.ca }).end(body), 'response');
    return new Response(await buffer(reply), { status: reply.statusCode, headers: reply.headers });
  }
}
