// What an update processor gets and gives.
import { badRequest } from '../../base/errors.ts';
import { commaSeparated, type Params } from '../../base/params.ts';
import type { UpdateCommand } from '../../base/update-commands.ts';
import { textOf } from '../../base/value-text.ts';
import type { InputDocument, Value } from '../../base/values.ts';
import type { PluginSpec } from '../../config/model.ts';
import type { CoreDefinition } from '../../schema/core-definition.ts';
import type { Clock, Schema } from '../../schema/model.ts';
import type { Updater } from '../updater.ts';

/** A promise only where there is something to wait for, so that plain indexing makes none. */
export type Pending = Promise<void> | undefined;

/** Takes a command through the rest of a chain. */
export type Step = (command: UpdateCommand) => Pending;

/** What processors add to the answer. */
export interface UpdateReport {
  readonly header: Record<string, Value>;
  readonly sections: Record<string, Value>;
}

/** One request. Read the schema from the updater each time: it may grow while the request runs. */
export interface UpdateRun {
  readonly updater: Updater;
  readonly params: Params;
  readonly clock: Clock;
  readonly report: UpdateReport;
}

/** Called for each request. */
export type Processor = (next: Step, run: UpdateRun) => Step;

/** Called once for a declaration. `args` are its plain arguments; the nested ones are in `spec.args`. */
export type ProcessorFactory = (args: Params, spec: PluginSpec, definition: CoreDefinition) => Processor;

export const schemaOf = ({ updater }: UpdateRun): Schema => updater.definition.schema;

/** A processor that changes each added document and lets everything through. */
export function changingDocuments(change: (document: InputDocument, run: UpdateRun) => void): Processor {
  return (next, run) => (command) => {
    if (command.kind === 'add') change(command.document, run);
    return next(command);
  };
}

/** A document's id as it was written. */
export function printedId(document: InputDocument, { uniqueKey }: Schema): string | undefined {
  const id = uniqueKey && document.values(uniqueKey.name).at(0);
  return id === undefined || id === null ? undefined : textOf(id);
}

/** The term of a document's id. */
export function keyOf(document: InputDocument, run: UpdateRun): string {
  const schema = schemaOf(run);
  const id = printedId(document, schema);
  if (id === undefined && schema.uniqueKey) {
    throw badRequest(`Document is missing mandatory uniqueKey field: ${schema.uniqueKey.name}`);
  }
  return run.updater.keyOf(id ?? '', run.clock);
}

/** The names in an argument that may be repeated, or hold several with commas between. */
export function listOf(params: Params, name: string): string[] {
  return params.getAll(name).flatMap((text) => commaSeparated(text));
}
