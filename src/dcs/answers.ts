import { SolrError } from '../base/errors.ts';

export interface ServiceAnswer {
  readonly status: number;
  readonly contentType: string;
  readonly body: string;
}

export function jsonAnswer(value: unknown, isIndented: boolean, status: number = 200): ServiceAnswer {
  const body = JSON.stringify(value, undefined, isIndented ? 2 : undefined);
  return { status, contentType: 'application/json; charset=UTF-8', body };
}

/** A failure in Carrot2's format. What was not meant for the user stays out of it. */
export function errorAnswer(error: unknown): ServiceAnswer {
  const known = error instanceof SolrError ? error : new SolrError(500, 'Unhandled internal exception.');
  const type = known.status < 500 ? 'BAD_REQUEST' : 'UNHANDLED_ERROR';
  return jsonAnswer({ type, message: known.message, ...known.details }, true, known.status);
}
