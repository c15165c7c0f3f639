import { badRequest, withPlace } from '../base/errors.ts';
import type { Params } from '../base/params.ts';
import type { CommitCommand, UpdateCommand } from '../base/update-commands.ts';
import type { Value } from '../base/values.ts';
import { createUpdateReader } from '../formats/readers.ts';
import type { Clock } from '../schema/model.ts';
import type { Updater } from '../update/updater.ts';
import type { Answer, HandlerFactory, RequestBody, SolrRequest } from './handler.ts';

/** The commit or rollback that a request's parameters ask for. */
function finalCommand(params: Params): UpdateCommand | undefined {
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

function apply(command: UpdateCommand, updater: Updater, params: Params, clock: Clock): Promise<void> | undefined {
  if (command.kind === 'commit') return updater.commit(command);
  if (command.kind === 'rollback') updater.rollback();
  else if (command.kind === 'deleteById') updater.deleteById(command, clock);
  else if (command.kind === 'deleteByQuery') updater.deleteByQuery(command, params, clock);
  else if (command.line === undefined) updater.add(command, clock);
  else withPlace(`Line ${command.line}`, () => updater.add(command, clock));
  return undefined;
}

async function handle({ params, bodies }: SolrRequest, updater: Updater): Promise<Answer> {
  const clock = { now: Number(params.get('NOW') ?? Date.now()), timeZone: params.get('TZ') };
  const last = finalCommand(params);
  if (bodies.length === 0 && !last) throw badRequest('missing content stream: send a body, or commit=true.');
  const merges: (Promise<void> | undefined)[] = [];
  const echoed: Value[] = [];
  const emit = (command: UpdateCommand): void => {
    const merge = apply(command, updater, params, clock);
    if (merge) merges.push(merge);
  };
  const read = async ({ contentType, bytes, rest }: RequestBody): Promise<void> => {
    const reader = createUpdateReader({
      params,
      contentType,
      uniqueKey: updater.definition.schema.uniqueKey?.name,
      resources: updater.definition.files,
      emit,
      echo: (record) => echoed.push(record),
    });
    reader.write(bytes);
    if (rest) for await (const chunk of rest) reader.write(chunk);
    reader.end();
  };
  try {
    for (const body of bodies) await read(body);
    if (last) emit(last);
  } finally {
    updater.writeLog();
    await Promise.all(merges);
  }
  return {
    sections: { docs: echoed.length > 0 ? echoed : undefined },
  };
}

export const updateHandler: HandlerFactory = () => ({ kind: 'update', handle });
