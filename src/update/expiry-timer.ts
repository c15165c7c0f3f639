// Deletes expired documents at the period that a DocExpirationUpdateProcessorFactory asks for.
import { logError } from '../base/log.ts';
import { Params } from '../base/params.ts';
import { paramsOf } from '../config/plugin-spec.ts';
import { declaredProcessors } from './processors/chain.ts';
import { EXPIRY_CLASS } from './processors/expiry.ts';
import { UpdateSession } from './session.ts';
import type { Updater } from './updater.ts';

const LONGEST_DELAY_MS = 2 ** 31 - 1;

const timers = new WeakMap<Updater, NodeJS.Timeout[]>();

async function deleteExpired(updater: Updater, args: Params): Promise<void> {
  const field = args.required('expirationFieldName').replace(/\W/g, '\\$&');
  const session = new UpdateSession(updater, Params.of({ 'update.chain': args.get('autoDeleteChainName') }));
  try {
    session.push({ kind: 'deleteByQuery', query: `${field}:[* TO NOW]` });
    session.push({ kind: 'commit', soft: true, openSearcher: true });
  } finally {
    await session.finish();
  }
}

/** Call it whenever the updater gets a definition. */
export function scheduleExpiry(updater: Updater): void {
  const stop = (): void => timers.get(updater)?.forEach(clearInterval);
  if (!timers.has(updater)) updater.onClose(stop);
  stop();
  const started = declaredProcessors(updater.definition.config)
    .filter(({ className }) => className === EXPIRY_CLASS)
    .flatMap((spec) => {
      const args = paramsOf(spec.args);
      const seconds = Number(args.get('autoDeletePeriodSeconds'));
      if (!(seconds > 0)) return [];
      const fail = (error: unknown): void => logError('update', error, updater.host.coreName);
      return setInterval(() => deleteExpired(updater, args).catch(fail), Math.min(seconds * 1000, LONGEST_DELAY_MS));
    });
  timers.set(updater, started);
}
