// What the readers of all formats share: the options of commands.
import { badRequest } from '../base/errors.ts';
import type { Params } from '../base/params.ts';
import type { AddCommand, CommitCommand, DeleteByIdCommand, Version } from '../base/update-commands.ts';
import { narrowInteger } from '../base/values.ts';

const COMMIT_OPTIONS: readonly string[] = [
  'softCommit',
  'openSearcher',
  'waitSearcher',
  'waitFlush',
  'expungeDeletes',
  'maxSegments',
  'prepareCommit',
];

/** The operations of an atomic update. */
export const ATOMIC_OPERATIONS: readonly string[] = ['set', 'add', 'add-distinct', 'remove', 'removeregex', 'inc'];

export type AddOptions = Pick<AddCommand, 'overwrite' | 'commitWithin'>;

export function commitWithinOf(options: Params): number | undefined {
  const millis = options.int('commitWithin', -1);
  return millis < 0 ? undefined : millis;
}

export function addOptions(options: Params): AddOptions {
  return { overwrite: options.bool('overwrite', true), commitWithin: commitWithinOf(options) };
}

function parseVersion(text: string | undefined): Version | undefined {
  if (text === undefined) return undefined;
  if (!/^[+-]?\d{1,19}$/.test(text)) throw badRequest(`A version must be a whole number, but is "${text}".`);
  return narrowInteger(BigInt(text));
}

export function deleteById(id: string, options: Params): DeleteByIdCommand {
  return {
    kind: 'deleteById',
    id,
    version: parseVersion(options.get('_version_')),
    route: options.get('_route_'),
    commitWithin: commitWithinOf(options),
  };
}

/** A commit or optimize in a body. Its `own` options come before those of the request. */
export function commitCommand(name: 'commit' | 'optimize', own: Params, request: Params): CommitCommand {
  for (const option of own.entries.keys()) {
    if (!COMMIT_OPTIONS.includes(option)) {
      throw badRequest(`Unknown ${name} parameter '${option}'. Use ${COMMIT_OPTIONS.join(', ')}.`);
    }
  }
  const options = own.withDefaults(request);
  return {
    kind: 'commit',
    soft: options.bool('softCommit', false),
    openSearcher: options.bool('openSearcher', true),
    expungeDeletes: options.bool('expungeDeletes'),
    maxSegments: name === 'optimize' ? options.int('maxSegments', 1) : undefined,
  };
}
