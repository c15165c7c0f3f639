// What crosses threads. Structured cloning keeps no classes, so these are plain data.
import { Params } from '../base/params.ts';
import type { RawRequest, RequestBody } from '../handlers/handler.ts';

export interface BodyMessage extends Omit<RequestBody, 'rest'> {
  /** The number by which to ask the main thread for the rest. */
  readonly stream?: number;
}

export interface RequestMessage extends Omit<RawRequest, 'params' | 'bodies' | 'access'> {
  readonly params: Params['entries'];
  readonly bodies: readonly BodyMessage[];
}

export function requestMessage(request: RawRequest, bodies: readonly BodyMessage[] = request.bodies): RequestMessage {
  const { method, path, params, headers, additions } = request;
  return { method, path, headers, bodies, additions, params: params.entries };
}

export function requestFrom(message: RequestMessage, bodies: readonly RequestBody[] = message.bodies): RawRequest {
  const { method, path, params, headers, additions } = message;
  return { method, path, headers, bodies, additions, params: new Params(params) };
}
