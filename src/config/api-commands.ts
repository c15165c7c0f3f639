// The commands of the Schema and Config APIs, which are applied all together or not at all.
import { badRequest, SolrError } from '../base/errors.ts';
import { didYouMean } from '../base/nearest-name.ts';
import { isJsonObject, type Json, type JsonObject } from './plugin-spec.ts';

export interface ApiCommand {
  /** Such as `add-field`. */
  readonly name: string;
  readonly value: Json;
}

/** Gives the state after one command, and leaves the state before it as it was. */
export type Operation<State> = (state: State, value: Json) => State;

/** Fails with the problems of every command, under `details` as Solr's clients expect them. */
export function applyCommands<State>(
  initial: State,
  commands: readonly ApiCommand[],
  operations: ReadonlyMap<string, Operation<State>>,
): State {
  let state = initial;
  const details: JsonObject[] = [];
  const messages: string[] = [];
  for (const { name, value } of commands) {
    try {
      const operation = operations.get(name);
      if (!operation) throw badRequest(`Unknown operation.${didYouMean(name, operations.keys())}`);
      state = operation(state, value);
    } catch (error) {
      if (!(error instanceof SolrError)) throw error;
      details.push({ [name]: value, errorMessages: [error.message] });
      messages.push(`${name}: ${error.message}`);
    }
  }
  if (details.length === 0) return state;
  throw new SolrError(400, `error processing commands, so nothing was changed. ${messages.join(' ')}`, { details });
}

export function asObject(json: Json | undefined, what = 'The command'): JsonObject {
  if (!isJsonObject(json)) throw badRequest(`${what} must be a JSON object.`);
  return json;
}

export function requiredText(json: JsonObject, key: string): string {
  const value = json[key];
  if (typeof value !== 'string' || value === '')
    throw badRequest(`'${key}' is a required field, and must be a string.`);
  return value;
}

export function without(json: JsonObject, ...keys: string[]): JsonObject {
  return Object.fromEntries(Object.entries(json).filter(([key]) => !keys.includes(key)));
}

export function formatJsonFile(json: Json): string {
  return `${JSON.stringify(json, null, 2)}\n`;
}
