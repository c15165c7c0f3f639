// Hands documents to the extracting process, one at a time and within limits.
import { placed, SolrError } from '../base/errors.ts';
import type { Params } from '../base/params.ts';
import { Turns } from '../base/turns.ts';
import { WorkerProcess } from '../base/worker-process.ts';
import type { ExtractApi } from './extract.worker.ts';
import type { Extraction, ExtractionRequest } from './model.ts';

interface Limits {
  readonly timeoutMs: number;
  readonly memoryMb: number;
  readonly unpackedMb: number;
}

const IDLE_MS = 20_000;
const REMEDY = "The limits are the handler's timeoutMs, maxMemoryMB and maxUnpackedMB in solrconfig.xml.";

/** `args` are those of the handler's declaration, which no request can override. */
export function limitsOf(args: Params): Limits {
  return {
    timeoutMs: args.int('timeoutMs', 60_000),
    memoryMb: args.int('maxMemoryMB', 1024),
    unpackedMb: args.int('maxUnpackedMB', 256),
  };
}

const turns = new Turns();
let current: { worker: WorkerProcess<ExtractApi>; memoryMb: number } | undefined;
let timer: NodeJS.Timeout | undefined;

async function run(request: ExtractionRequest, { timeoutMs, memoryMb, unpackedMb }: Limits): Promise<Extraction> {
  clearTimeout(timer);
  if (!current?.worker.isAlive || current.memoryMb !== memoryMb) {
    current?.worker.stop();
    current = { worker: new WorkerProcess('extract', {}, memoryMb), memoryMb };
  }
  const { worker } = current;
  timer = setTimeout(() => worker.stop(new SolrError(413, `It takes more than ${timeoutMs} ms.`)), timeoutMs);
  try {
    return await worker.call('extract', request, unpackedMb);
  } catch (error) {
    const isOverLimit = error instanceof SolrError && error.status === 413;
    throw placed(
      `Cannot read ${request.name ?? 'the document'}`,
      isOverLimit ? new SolrError(413, `${error.message} ${REMEDY}`) : error,
    );
  } finally {
    clearTimeout(timer);
    timer = setTimeout(() => worker.stop(), IDLE_MS).unref();
  }
}

export function extract(request: ExtractionRequest, limits: Limits): Promise<Extraction> {
  return turns.take(() => run(request, limits));
}
