// The paths and JSON bodies of requests to the Schema and Config APIs.
import { unescape } from 'node:querystring';
import { badRequest } from '../../base/errors.ts';
import { textOf } from '../../base/value-text.ts';
import { NamedList, numberOf, type Value } from '../../base/values.ts';
import type { ApiCommand } from '../../config/api-commands.ts';
import type { Json } from '../../config/plugin-spec.ts';
import { parseJsonWithRepeats } from '../../formats/json/parse-json.ts';
import type { SolrRequest } from '../handler.ts';

export function pathSegments({ subPath }: SolrRequest): string[] {
  return subPath
    .split('/')
    .slice(1)
    .map((segment) => unescape(segment));
}

function plainJson(value: Value): Json {
  if (Array.isArray(value)) return value.map(plainJson);
  if (value instanceof NamedList)
    return Object.fromEntries(value.entries.map(([name, inner]) => [name ?? '', plainJson(inner)]));
  if (value === null || typeof value === 'boolean') return value;
  return typeof value === 'bigint' ? String(value) : (numberOf(value) ?? textOf(value));
}

export const parsePlainJson = (text: string): Json => plainJson(parseJsonWithRepeats(text));

function parseBodies({ bodies }: SolrRequest): Value[] {
  if (bodies.length === 0) throw badRequest('The request needs a JSON body, sent as Content-Type: application/json.');
  return bodies.map(({ bytes }) => parseJsonWithRepeats(new TextDecoder().decode(bytes)));
}

export function readJsonBody(request: SolrRequest): Json {
  return plainJson(parseBodies(request)[0]);
}

/** Keys may repeat, and a list stands for the command repeated with each item. */
export function readCommands(request: SolrRequest): ApiCommand[] {
  return parseBodies(request).flatMap((body) => {
    if (!(body instanceof NamedList)) throw badRequest('The body must be a JSON object whose keys are commands.');
    return body.entries.flatMap(([name, value]) =>
      [plainJson(value)].flat().map((one) => ({ name: name ?? '', value: one })),
    );
  });
}
