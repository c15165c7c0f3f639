// What a core has to say in the log.
import { log } from '../base/log.ts';
import type { RawRequest, Reply } from '../handlers/handler.ts';
import { pluginNotices } from '../handlers/plugin-notices.ts';
import type { CoreDefinition } from '../schema/core-definition.ts';

const LONGEST_LOGGED_PARAMS = 4000;

export function logSlowRequest(core: string, { path, params }: RawRequest, { status }: Reply, tookMs: number): void {
  const pairs = [...params.entries].flatMap(([name, values]) => values.map((value) => `${name}=${value}`));
  const shown = pairs.join('&').slice(0, LONGEST_LOGGED_PARAMS);
  log('WARN', 'slow', `slow: path=${path} params={${shown}} status=${status < 400 ? 0 : status} QTime=${tookMs}`, core);
}

export function logNotices(core: string, definition: CoreDefinition): void {
  for (const { kind, message, file, line } of [...definition.notices, ...pluginNotices(definition)]) {
    const place = file === undefined ? '' : `${file}${line === undefined ? '' : `:${line}`}: `;
    log(kind === 'unsupported' ? 'WARN' : 'DEBUG', 'config', place + message, core);
  }
}
