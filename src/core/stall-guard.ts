// The main thread cannot be stopped like a worker, so what it searches is chosen with care, and watched.
import type * as Vm from 'node:vm';
import { limits } from '../base/limits.ts';
import { lazy, lazyRequire } from '../base/package.ts';
import type { RawRequest } from '../handlers/handler.ts';

/** Parsing checks no deadline, so a request of more characters than this starts in the slow lane. */
const LARGE_REQUEST_CHARS = 2 ** 17;
const PLAIN_REQUEST_CHARS = 1024;
/** Parsers other than the default, macros, references and regular expressions: a few characters can mean much work. */
const INTRICATE = /\{!(?!tag=|ex=|key=)|\$|(?:^|[\s:(+!-])\//;

export class Stalled extends Error {}

export function riskOf({ params, bodies }: RawRequest): 'plain' | 'intricate' | 'large' {
  let size = 0;
  let isIntricate = false;
  for (const { bytes } of bodies) size += bytes.length;
  for (const values of params.entries.values()) {
    for (const value of values) {
      size += value.length + 1;
      isIntricate ||= INTRICATE.test(value);
    }
  }
  if (size > LARGE_REQUEST_CHARS) return 'large';
  return isIntricate || size > PLAIN_REQUEST_CHARS || bodies.length > 0 ? 'intricate' : 'plain';
}

const vm = lazyRequire<typeof Vm>('node:vm');
const sandbox = lazy(() => ({ script: new (vm().Script)('work()'), context: vm().createContext() }));

/** Runs `work`, and breaks it off wherever it is once it overruns. This costs about 0.1 ms, so plain searches go without. */
export function watched<T>(work: () => T): T {
  const { script, context } = sandbox();
  context.work = work;
  try {
    return script.runInContext(context, { timeout: limits.quickSearchMs + limits.stallMs, displayErrors: false }) as T;
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ? new Stalled() : error;
  } finally {
    context.work = undefined;
  }
}
