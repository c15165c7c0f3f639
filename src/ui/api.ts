// Every request that the pages make goes through `send`.
import { authorization, renewCredentials } from './session.ts';

type ParamValue = string | number | boolean | undefined;
export type Query = URLSearchParams | Readonly<Record<string, ParamValue | readonly ParamValue[]>>;
/** A Solr NamedList, as `solr` asks for it. */
export type Pairs<T> = readonly (readonly [name: string, value: T])[];

interface SendOptions {
  /** Makes the request a POST. An object or a list is sent as JSON. */
  readonly body?: string | Blob | object;
  readonly contentType?: string;
  readonly method?: string;
  readonly signal?: AbortSignal;
  /** Gets the share of the body that has been sent. */
  onProgress?(share: number): void;
  /** Gets the address of what the request has made. */
  onLocation?(url: URL): void;
}

const NO_ANSWER = 'The server does not answer. Check that Sundog is still running.';

class ApiError extends Error {
  constructor(
    message: string,
    /** 0 when the server could not be reached. */
    readonly status: number,
  ) {
    super(message);
  }
}

/** A list repeats its parameter, and `undefined` leaves it out. */
function toParams(query: Query = {}): URLSearchParams {
  if (query instanceof URLSearchParams) return new URLSearchParams(query);
  return new URLSearchParams(
    Object.entries(query).flatMap(([name, values]) =>
      [values].flat().flatMap((value) => (value === undefined ? [] : [[name, String(value)]])),
    ),
  );
}

/** A copy of `query` in which `changes` replace the parameters that they name. */
export function withParams(query: Query, changes: Exclude<Query, URLSearchParams>): URLSearchParams {
  const params = toParams(query);
  for (const name of Object.keys(changes)) params.delete(name);
  for (const [name, value] of toParams(changes)) params.append(name, value);
  return params;
}

export function urlOf(path: string, query?: Query): string {
  const text = toParams(query).toString();
  return text ? `${path}?${text}` : path;
}

/** Keeps the digits of a long such as `_version_`, in browsers that give a reviver the source. */
function parseJson<T>(text: string): T {
  return JSON.parse(text, (_, value: unknown, { source = '' }: { source?: string } = {}) =>
    typeof value === 'number' && !Number.isSafeInteger(value) && /^-?\d+$/.test(source) ? source : value,
  ) as T;
}

interface ErrorBody {
  readonly error?: { msg?: string; message?: string; details?: { errorMessages?: string[] }[] };
  readonly message?: string;
  /** Of the analysis API. */
  readonly log?: { message: string; details?: { description?: string; error?: string } }[];
}

function errorMessage(status: number, text: string): string {
  try {
    const { error, message, log } = JSON.parse(text) as ErrorBody;
    if (log)
      return log.map(({ message, details }) => `${message} ${details?.description ?? details?.error ?? ''}`).join('\n');
    const details = error?.details?.flatMap(({ errorMessages = [] }) => errorMessages).join('\n');
    return details || (error?.msg ?? error?.message ?? message ?? text);
  } catch {
    return text || `The server answered with status ${status}.`;
  }
}

function sendOnce(
  url: string,
  { body, contentType, method, signal, onProgress, onLocation }: SendOptions,
  credentials: string | undefined,
): Promise<string> {
  return new Promise((resolve, reject) => {
    // Unlike fetch, this tells how much of an upload has been sent.
    const request = new XMLHttpRequest();
    request.open(method ?? (body === undefined ? 'GET' : 'POST'), url);
    request.setRequestHeader('Cache-Control', 'no-cache');
    // This keeps the browser from asking for a password in a dialog of its own.
    request.setRequestHeader('X-Requested-With', 'XMLHttpRequest');
    if (credentials) request.setRequestHeader('Authorization', credentials);
    if (body !== undefined) request.setRequestHeader('Content-Type', contentType ?? 'application/json');
    if (onProgress) request.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total);
    const abort = (): void => request.abort();
    request.onloadend = () => {
      signal?.removeEventListener('abort', abort);
      const { status, responseText } = request;
      const made = request.getResponseHeader('Location');
      if (made) onLocation?.(new URL(made, location.href));
      if (status >= 200 && status < 300) resolve(responseText);
      else reject(new ApiError(status === 0 ? NO_ANSWER : errorMessage(status, responseText), status));
    };
    signal?.addEventListener('abort', abort);
    request.send(body === undefined || typeof body === 'string' || body instanceof Blob ? body : JSON.stringify(body));
  });
}

/** The text of the answer. Any status but success is thrown as an ApiError, once the user has had a chance to sign in. */
export async function send(url: string, options: SendOptions = {}): Promise<string> {
  for (;;) {
    const credentials = authorization();
    try {
      return await sendOnce(url, options, credentials);
    } catch (error) {
      const isUnknown = error instanceof ApiError && error.status === 401;
      if (!isUnknown || !(await renewCredentials(credentials)) || options.signal?.aborted) throw error;
    }
  }
}

export async function getJson<T>(path: string, query?: Query, options?: SendOptions): Promise<T> {
  return parseJson<T>(await send(urlOf(path, query), options));
}

/** Longer parameters go in the body, since a server limits the size of a URL. */
const LONGEST_QUERY = 4000;

/** Calls a path under /solr/, such as `admin/cores` or `${core}/select`. */
export function solr<T>(path: string, query: Query = {}, options: SendOptions = {}): Promise<T> {
  const params = withParams(query, { wt: 'json', 'json.nl': 'arrarr' });
  const form = params.toString();
  if (options.body !== undefined || form.length <= LONGEST_QUERY) return getJson(`/solr/${path}`, params, options);
  return getJson(`/solr/${path}`, {}, { ...options, body: form, contentType: 'application/x-www-form-urlencoded' });
}
