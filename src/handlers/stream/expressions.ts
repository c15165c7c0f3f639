// Runs expressions for `/stream` and `/export`. A failure becomes the last tuple, as Solr's clients expect.
import { messageOf, SolrError } from '../../base/errors.ts';
import { logError } from '../../base/log.ts';
import type { Params } from '../../base/params.ts';
import { Long, type Value } from '../../base/values.ts';
import { Daemons } from '../../streaming/daemons.ts';
import type { StreamHost, Tuple } from '../../streaming/model.ts';
import { explainExpression, runExpression } from '../../streaming/run.ts';
import { parseExpression } from '../../streaming/syntax.ts';
import { tupleOf } from '../../streaming/tuples.ts';
import type { Container, CoreControl } from '../handler.ts';
import { coreHost } from './core-host.ts';

const TUPLES_PER_CHUNK = 500;

type Tuples = AsyncIterable<Tuple> | Iterable<Tuple>;

/** A request may see a core through a view of its own. All views of one core share its `startedAt`. */
const daemonsByCore = new WeakMap<Date, Daemons>();

function daemonsOf({ name, startedAt }: CoreControl, container: Container): Daemons {
  const isOpen = (): boolean => container.cores.get(name)?.startedAt === startedAt;
  const daemons = daemonsByCore.get(startedAt) ?? new Daemons({ name, isOpen });
  daemonsByCore.set(startedAt, daemons);
  return daemons;
}

function exception(error: unknown): Tuple {
  if (!(error instanceof SolrError)) logError('stream', error);
  return tupleOf({ EXCEPTION: messageOf(error), EOF: true });
}

/** `finish` gives what follows the last tuple, with the tuple of the failure if there was one. */
async function* chunks(tuples: Tuples, finish: (failure?: Tuple) => Tuple[]): AsyncGenerator<Tuple[]> {
  let chunk: Tuple[] = [];
  let failure: Tuple | undefined;
  try {
    for await (const tuple of tuples) {
      if (chunk.push(tuple) < TUPLES_PER_CHUNK) continue;
      yield chunk;
      chunk = [];
    }
  } catch (error) {
    failure = exception(error);
  }
  yield [...chunk, ...finish(failure)];
}

/** What `/stream` answers: tuples, the last of which marks their end. */
export function serveExpression(
  params: Params,
  host: StreamHost,
  core: CoreControl,
  container: Container,
): { explanation?: Value; batches: AsyncIterable<Tuple[]> } {
  const startedAt = Date.now();
  const end = (failure?: Tuple): Tuple[] => [failure ?? tupleOf({ EOF: true })];
  const timedEnd = (failure?: Tuple): Tuple[] => [
    end(failure)[0].set('RESPONSE_TIME', new Long(Date.now() - startedAt)),
  ];
  try {
    const action = params.get('action')?.toLowerCase();
    if (action !== undefined) return { batches: chunks(daemonsOf(core, container).act(action, params), end) };
    const call = parseExpression(params.required('expr'));
    // A daemon outlives its request.
    if (call.name === 'daemon')
      return { batches: chunks(daemonsOf(core, container).launch(call, coreHost(container)), end) };
    const explanation = params.bool('explain', false) ? explainExpression(call) : undefined;
    return { explanation, batches: chunks(runExpression(call, host), timedEnd) };
  } catch (error) {
    return { batches: chunks([], () => [exception(error)]) };
  }
}

export function transformExport(expr: string, host: StreamHost): AsyncIterable<Tuple[]> {
  async function* tuples(): AsyncGenerator<Tuple> {
    yield* runExpression(parseExpression(expr), host);
  }
  return chunks(tuples(), (failure) => (failure ? [failure] : []));
}
