import { existsSync, readFileSync, unwatchFile, watchFile } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../../base/errors.ts';
import { log } from '../../base/log.ts';
import { formatJsonFile } from '../../config/api-commands.ts';
import type { JsonObject } from '../../config/plugin-spec.ts';
import { replaceFile } from '../../core/core-location.ts';
import { parsePlainJson } from '../../handlers/config/api-request.ts';
import { type Policy, readPolicy } from './policy.ts';

const WATCH_EVERY_MS = 1000;
const OWNER_ONLY = 0o600;

/** The security.json of a home. */
export class SecurityFile {
  readonly path: string;
  /** Absent while nothing is restricted. */
  policy?: Policy;

  constructor(home: string) {
    this.path = join(home, 'security.json');
    if (existsSync(this.path)) this.#read();
  }

  /** Nothing changes unless `json` is a valid policy. */
  save(json: JsonObject): void {
    const policy = readPolicy(json);
    replaceFile(this.path, formatJsonFile(json), OWNER_ONLY);
    this.policy = policy;
  }

  /** Follows changes until the returned function is called. A broken or missing file leaves the rules as they were. */
  watch(): () => void {
    const reread = (): void => {
      try {
        if (this.policy || existsSync(this.path)) this.#read();
      } catch (error) {
        log('ERROR', 'security', `${messageOf(error)} The former rules stay in force.`);
      }
    };
    watchFile(this.path, { interval: WATCH_EVERY_MS, persistent: false }, reread);
    return () => unwatchFile(this.path, reread);
  }

  #read(): void {
    try {
      this.policy = readPolicy(parsePlainJson(readFileSync(this.path, 'utf8')));
    } catch (error) {
      throw new Error(`${this.path}: ${messageOf(error)}`, { cause: error });
    }
  }
}
