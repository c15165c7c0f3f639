import { copyFileSync, existsSync, readFileSync, unwatchFile, watchFile } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { messageOf } from '../../base/errors.ts';
import { log } from '../../base/log.ts';
import type { RulesFile, RulesKeeper } from '../../cloud/mode.ts';
import { asObject, formatJsonFile } from '../../config/api-commands.ts';
import type { JsonObject } from '../../config/plugin-spec.ts';
import { replaceFile } from '../../core/core-location.ts';
import { parsePlainJson } from '../../handlers/config/api-request.ts';
import { type Policy, readPolicy } from './policy.ts';

const WATCH_EVERY_MS = 1000;
const OWNER_ONLY = 0o600;

/** The security.json of a home. */
export class SecurityFile implements RulesFile {
  readonly path: string;
  /** Absent while nothing is restricted. */
  policy?: Policy;
  json: JsonObject = {};
  keeper?: RulesKeeper;

  constructor(home: string) {
    this.path = join(home, 'security.json');
    if (existsSync(this.path)) this.#read();
  }

  /** Nothing changes unless `json` is a valid policy. */
  save(json: JsonObject): void {
    const policy = readPolicy(json);
    replaceFile(this.path, formatJsonFile(json), OWNER_ONLY);
    [this.json, this.policy] = [json, policy];
  }

  /** In a cluster it resolves when every live node has the change. */
  async edit(change: (json: JsonObject) => JsonObject): Promise<void> {
    if (!this.keeper) return this.save(change(this.json));
    await this.keeper.edit((json) => {
      const changed = change(json);
      readPolicy(changed);
      return changed;
    });
  }

  keepCopy(): string {
    const copy = `${this.path}.replaced`;
    copyFileSync(this.path, copy);
    return copy;
  }

  /** Follows changes until the returned function is called. A broken or missing file leaves the rules as they were. */
  watch(): () => void {
    const reread = (): void => {
      const before = this.json;
      try {
        if (this.policy || existsSync(this.path)) this.#read();
      } catch (error) {
        log('ERROR', 'security', `${messageOf(error)} The former rules stay in force.`);
      }
      const { json, keeper } = this;
      if (isDeepStrictEqual(json, before)) return;
      keeper
        ?.edit(() => json)
        .catch((error: unknown) => log('ERROR', 'security', `Other nodes may lack the new rules: ${messageOf(error)}`));
    };
    watchFile(this.path, { interval: WATCH_EVERY_MS, persistent: false }, reread);
    return () => unwatchFile(this.path, reread);
  }

  #read(): void {
    try {
      const json = asObject(parsePlainJson(readFileSync(this.path, 'utf8')), 'The file');
      [this.json, this.policy] = [json, readPolicy(json)];
    } catch (error) {
      throw new Error(`${this.path}: ${messageOf(error)}`, { cause: error });
    }
  }
}
