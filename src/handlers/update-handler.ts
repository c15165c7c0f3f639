import { badRequest, SolrError } from '../base/errors.ts';
import type { Params } from '../base/params.ts';
import type { CommitCommand, UpdateCommand } from '../base/update-commands.ts';
import type { Value } from '../base/values.ts';
import type { HandlerSpec } from '../config/model.ts';
import { createUpdateReader } from '../formats/readers.ts';
import { UpdateSession } from '../update/session.ts';
import type { Updater } from '../update/updater.ts';
import { errorAnswer } from './exchange.ts';
import type { Answer, HandlerFactory, RequestBody, SolrRequest } from './handler.ts';
import { effectiveParams } from '../config/request-params.ts';

/** The commit or rollback that a request's parameters ask for. */
export function finalCommand(params: Params): UpdateCommand | undefined {
  const optimizes = params.bool('optimize', false);
  const soft = params.bool('softCommit', false);
  if (!optimizes && !soft && !params.bool('commit', false)) {
    return params.bool('rollback', false) ? { kind: 'rollback' } : undefined;
  }
  return {
    kind: 'commit',
    soft,
    openSearcher: params.bool('openSearcher', true),
    expungeDeletes: params.bool('expungeDeletes', false),
    maxSegments: optimizes ? params.int('maxSegments', 1) : undefined,
  } satisfies CommitCommand;
}

/** Lets `send` push commands through the request's chain, and answers with what the processors have to report. */
export async function answerUpdate(session: UpdateSession, send: () => Promise<void>): Promise<Answer> {
  const { header, sections } = session.report;
  try {
    await send().finally(() => session.finish());
  } catch (error) {
    if (error instanceof SolrError && 'errors' in header) return { ...errorAnswer(error), header };
    throw error;
  }
  return { header, sections };
}

function handle(request: SolrRequest, updater: Updater, spec: HandlerSpec, assumedType?: string): Promise<Answer> {
  const { bodies, givenParams } = request;
  let { params } = request;
  // The log has already done what prepareCommit asks for.
  if (bodies.length === 0 && !finalCommand(params) && !params.bool('prepareCommit', false))
    throw badRequest('missing content stream: send a body, or commit=true.');
  const session = new UpdateSession(updater, params);
  let lastCarried: Params | undefined;
  const emit = (command: UpdateCommand, carried?: Params): void => {
    if (carried && carried !== lastCarried && [...carried.entries.keys()].some((name) => !givenParams.has(name))) {
      params = effectiveParams(givenParams.withDefaults(carried), spec, updater.definition.config);
      session.useParams(params);
    }
    lastCarried = carried;
    session.push(command);
  };
  const read = async ({ contentType, bytes, rest }: RequestBody): Promise<void> => {
    const reader = createUpdateReader({
      params: assumedType ? params.with({ 'update.contentType': assumedType }) : params,
      contentType,
      uniqueKey: updater.definition.schema.uniqueKey?.name,
      isField: (name) => updater.definition.schema.find(name) !== undefined,
      resources: updater.definition.files,
      emit,
      echo: (record) => ((session.report.sections.docs ??= []) as Value[]).push(record),
    });
    reader.write(bytes);
    for await (const chunk of rest ?? []) {
      await session.drain();
      reader.write(chunk);
    }
    reader.end();
  };
  return answerUpdate(session, async () => {
    for (const body of bodies) await read(body);
    const last = finalCommand(params);
    if (last) session.push(last);
  });
}

/** Solr's old handler classes each read one format, whatever the Content-Type says. */
export function updateHandlerFor(assumedType: string | undefined): HandlerFactory {
  return (spec) => ({ kind: 'update', handle: (request, updater) => handle(request, updater, spec, assumedType) });
}

export const updateHandler: HandlerFactory = updateHandlerFor(undefined);
