// Credentials as Solr's security.json holds them: "base64(sha256(sha256(salt + password))) base64(salt)".
import type * as Crypto from 'node:crypto';
import { lazyRequire } from '../../base/package.ts';

const crypto = lazyRequire<typeof Crypto>('node:crypto');
const SALT_BYTES = 32;

function digest(password: string, salt: Buffer): Buffer {
  const once = crypto().createHash('sha256').update(salt).update(password).digest();
  return crypto().createHash('sha256').update(once).digest();
}

export function hashPassword(password: string): string {
  const salt = crypto().randomBytes(SALT_BYTES);
  return `${digest(password, salt).toString('base64')} ${salt.toString('base64')}`;
}

/** An unknown user, who has nothing `stored`, takes as long to refuse as a wrong password. */
export function isPassword(password: string, stored = ''): boolean {
  const [hash, salt = ''] = stored.trim().split(/\s+/);
  const expected = Buffer.from(hash, 'base64');
  const actual = digest(password, Buffer.from(salt, 'base64'));
  return expected.length === actual.length && crypto().timingSafeEqual(expected, actual);
}

export const randomPassword = (): string => crypto().randomBytes(18).toString('base64url');
