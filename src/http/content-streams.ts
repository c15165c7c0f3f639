// Solr's "content streams": a request's body, or the files of a multipart one.
import type { IncomingMessage } from 'node:http';
import { badRequest, SolrError } from '../base/errors.ts';
import { type LimitName, limits } from '../base/limits.ts';
import type { DispatchSettings } from '../config/model.ts';
import { charsetOf } from '../formats/decoding.ts';
import type { RequestBody } from '../handlers/handler.ts';
import { type OpenBody, openBody, wholeBody } from './body.ts';
import { parseMultipart } from './multipart.ts';
import { parseQueryString } from './query-string.ts';

/** The type of a text that starts as XML or JSON does. */
export function guessedType(start: string): string | undefined {
  const first = /^\s*([{[<])/.exec(start)?.[1];
  return first && (first === '<' ? 'application/xml' : 'application/json');
}

async function withinLimit(
  body: OpenBody,
  setting: string,
  configured: number | undefined,
  most: LimitName,
): Promise<Buffer> {
  if (configured === undefined || configured >= limits[most]) return wholeBody(body, most);
  return wholeBody(body, configured).catch((error: unknown) => {
    if (!(error instanceof SolrError) || error.status !== 413) throw error;
    throw badRequest(`${error.message} Raise ${setting} in solrconfig.xml.`);
  });
}

/** A form's fields go into `params`. Any other body is returned, whole unless it `streams`. */
export async function readBodies(
  request: IncomingMessage,
  params: Map<string, string[]>,
  streams: boolean,
  settings?: DispatchSettings,
): Promise<RequestBody[]> {
  const body = await openBody(request);
  let contentType = request.headers['content-type'] ?? '';
  // An empty update is for its reader to judge: no XML or CSV is a fault, as when an export has failed.
  const isUpdate = streams && request.method === 'POST' && /^\w+\/(xml|csv|json)\b/i.test(contentType);
  if (body.bytes.length === 0 && !isUpdate) return [];
  if (/^multipart\/form-data/i.test(contentType)) {
    // Parameters may follow the files, so it is read whole before any of it is used.
    const bytes = await withinLimit(body, 'multipartUploadLimitInKB', settings?.multipartLimitBytes, 'multipartBytes');
    return parseMultipart(bytes, contentType, params);
  }
  if (/^application\/x-www-form-urlencoded/i.test(contentType)) {
    // curl calls whatever it posts a form, and Solr looks at the body to forgive that.
    const guess = guessedType(body.bytes.toString('latin1', 0, 100));
    if (!guess) {
      const bytes = await withinLimit(body, 'formdataUploadLimitInKB', settings?.formLimitBytes, 'formBytes');
      parseQueryString(bytes.toString('latin1'), params, charsetOf(contentType));
      return [];
    }
    contentType = guess;
  }
  return [streams ? { contentType, ...body } : { contentType, bytes: await wholeBody(body) }];
}
