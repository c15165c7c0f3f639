import { badRequest } from '../base/errors.ts';

export interface Article {
  readonly id: string;
  /** Milliseconds since 1970. */
  readonly time: number;
  /** A language's code, or '' when it is not known. */
  readonly lang: string;
  readonly title: string;
  readonly body: string;
  /** An embedding. Only vectors of one length are compared. */
  readonly vector?: ArrayLike<number>;
  /** Names the learning of a core that gave the vector, if one did. Only vectors of one learning are compared. */
  readonly learning?: string;
}

const MOST_DIMENSIONS = 4096;
const LONGEST_LANG = 64;
const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(?:Z|([+-]\d\d)(?::?(\d\d))?)?)?$/;

/** Reads an optional time. One without a zone is in UTC. */
export function parseTime(name: string, value: unknown): number | undefined {
  if (value === undefined || value === null) return undefined;
  const [, day, clock = '00:00', hours = '+00', minutes = '00'] =
    (typeof value === 'string' && ISO_TIME.exec(value)) || [];
  const time = Date.parse(`${day}T${clock}${hours}:${minutes}`);
  // JavaScript would take 30 February for a day in March.
  if (day !== undefined && !Number.isNaN(time) && new Date(day).toISOString().startsWith(day)) return time;
  throw badRequest(`"${name}" must be an ISO 8601 time, such as 2024-05-01T12:00:00Z.`);
}

function vectorOf(value: unknown): number[] | undefined {
  if (value === undefined || value === null) return undefined;
  const isFloat = (part: unknown): boolean => typeof part === 'number' && Number.isFinite(Math.fround(part));
  if (Array.isArray(value) && value.length <= MOST_DIMENSIONS && value.every(isFloat)) return value as number[];
  throw badRequest(`"vector" must be a list of at most ${MOST_DIMENSIONS} numbers.`);
}

/** A required member that names something: a string or a number. */
export function nameIn(json: unknown, member: string): string {
  if (typeof json !== 'object' || json === null || Array.isArray(json)) throw badRequest('Expected a JSON object.');
  const value = (json as Record<string, unknown>)[member];
  // JSON.parse has rounded such a number, and two articles could end up with one id.
  if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER)
    throw badRequest(`"${member}" is too large for a number. Put it in quotes.`);
  if ((typeof value === 'string' && value !== '') || typeof value === 'number') return String(value);
  throw badRequest(`"${member}" is required, and must be a string or a number.`);
}

/** Checks an article in the JSON form that files and requests share. */
export function parseArticle(json: unknown): Article {
  const id = nameIn(json, 'id');
  const members = json as Record<string, unknown>;
  const text = (name: string): string => {
    const value = members[name] ?? '';
    if (typeof value !== 'string') throw badRequest(`"${name}" must be a string.`);
    return value;
  };
  if (members.title === undefined && members.body === undefined && members.vector === undefined) {
    throw badRequest('An article needs a "title", a "body" or a "vector".');
  }
  if (text('lang').length > LONGEST_LANG) throw badRequest('"lang" must be the code of a language, such as "en".');
  return {
    id,
    time: parseTime('timestamp', members.timestamp) ?? Date.now(),
    lang: text('lang').toLowerCase(),
    title: text('title'),
    body: text('body'),
    vector: vectorOf(members.vector),
  };
}
