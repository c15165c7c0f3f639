// Every limit that an operator can set. They hold for the whole process, and threads get them through the environment.
import { SolrError } from './errors.ts';
import { didYouMean } from './nearest-name.ts';

const MB = 2 ** 20;

export const LIMITS = {
  headerBytes: [MB, 'A URL with its headers'],
  bodyBytes: [64 * MB, 'A body that is read whole, or one document of an upload, once unpacked'],
  formBytes: [16 * MB, 'A posted form'],
  multipartBytes: [256 * MB, 'A multipart body'],
  uploadBytes: [64 * 1024 * MB, 'A body that is streamed to an update handler, once unpacked'],
  unpackRatio: [200, 'How many times larger a compressed body may become, once it is past bodyBytes'],
  parameters: [100_000, 'Parameters in a URL or a form'],
  values: [1_000_000, 'Values in one document, or in one request in JSON'],
  dataDepth: [256, 'Levels of nesting in JSON, XML and javabin'],
  queryDepth: [100, 'Levels of nesting in queries, functions and facets'],
  subqueries: [50_000, 'Queries and functions that one query expands to'],
  rows: [500_000, 'Documents in one list of results, whatever rows asks for'],
  buckets: [2_000_000, 'Facet buckets in one answer'],
  ranges: [100_000, 'Ranges in one range facet'],
  quickSearchMs: [100, 'Time after which a search moves to a thread of its own'],
  stallMs: [3000, 'Time by which a search may overrun before it is ended by force'],
  searchMs: [60_000, 'Time of one search in a thread of its own'],
  remoteMs: [600_000, 'Time to read a stream.url'],
  queuedSearches: [256, 'Slow searches that wait for a thread'],
  queuedUpdates: [256, 'Update requests under way in one thread'],
  queuedTasks: [256, 'Clustering or stories requests under way in one thread'],
  connections: [10_000, 'Open connections'],
  idleMs: [120_000, 'Time for which an idle connection is kept'],
  stopMs: [10_000, 'Time that requests under way get when the server stops'],
} as const satisfies Record<string, readonly [fallback: number, meaning: string]>;

export type LimitName = keyof typeof LIMITS;

const UNITS: Readonly<Record<string, number>> = { '': 1, kb: 1024, mb: MB, gb: 1024 * MB, s: 1000 };

const variableOf = (name: string): string => `SUNDOG_LIMIT_${name.replace(/[A-Z]/g, '_$&').toUpperCase()}`;

function parseLimit(text: string, source: string): number {
  const [, digits, unit = ''] = /^(\d+)(kb|mb|gb|s)?$/.exec(text.toLowerCase()) ?? [];
  if (Number(digits) > 0) return Number(digits) * UNITS[unit];
  throw new Error(`${source} must be a positive whole number, such as 500, 16MB or 30s, but is "${text}".`);
}

function currentValue(name: LimitName): number {
  const text = process.env[variableOf(name)];
  return text ? parseLimit(text, variableOf(name)) : LIMITS[name][0];
}

const NAMES = Object.keys(LIMITS) as LimitName[];
const values = Object.fromEntries(NAMES.map((name) => [name, currentValue(name)])) as Record<LimitName, number>;

export const limits: Readonly<Record<LimitName, number>> = values;

/** Call it before any thread starts. */
export function setLimit(name: string, text: string): void {
  const known = NAMES.find((one) => one === name);
  if (!known) throw new Error(`There is no limit named "${name}".${didYouMean(name, NAMES)}`);
  values[known] = parseLimit(text, `The limit ${name}`);
  process.env[variableOf(name)] = text;
}

/** The end of a refusal's message: which limit it was. */
export const limitNote = (name: LimitName): string => `(limit ${name}=${limits[name]})`;

/** Refuses more work for a queue that is full. */
export function checkQueue(name: LimitName & `queued${string}`, length: number): void {
  if (length < limits[name]) return;
  throw new SolrError(429, `The server is too busy to take this request ${limitNote(name)}. Try again shortly.`);
}
