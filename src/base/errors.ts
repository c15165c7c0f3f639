/** A failure whose message is meant for the user, with the HTTP status that Solr gives it. */
export class SolrError extends Error {
  constructor(
    readonly status: number,
    message: string,
    /** Further keys for the answer's `error` section. */
    readonly details?: Readonly<Record<string, unknown>>,
  ) {
    super(message);
  }
}

/** A setting that Solr may have and Sundog lacks. In a configset it is a warning at load, and an error where it is used. */
export class UnsupportedError extends SolrError {
  constructor(message: string) {
    super(400, message);
  }
}

export const badRequest = (message: string): SolrError => new SolrError(400, message);
export const forbidden = (message: string): SolrError => new SolrError(403, message);
export const notFound = (message: string): SolrError => new SolrError(404, message);
export const conflict = (message: string): SolrError => new SolrError(409, message);
export const serverError = (message: string): SolrError => new SolrError(500, message);

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** An error that is meant for the user, with the place in front. Any other stays as it is. */
export function placed(place: string, error: unknown): unknown {
  if (error instanceof UnsupportedError) return new UnsupportedError(`${place}: ${error.message}`);
  return error instanceof SolrError ? new SolrError(error.status, `${place}: ${error.message}`, error.details) : error;
}

/** Runs `action`, and says where it was in front of any error meant for the user. */
export function withPlace<T>(place: string | (() => string), action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof SolrError)) throw error;
    throw placed(typeof place === 'string' ? place : place(), error);
  }
}
