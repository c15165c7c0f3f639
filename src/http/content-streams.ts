// Solr's "content streams": a request's body, the files of a multipart one, or `stream.body`.
import type { IncomingMessage } from 'node:http';
import { badRequest, SolrError } from '../base/errors.ts';
import type { Params } from '../base/params.ts';
import type { DispatchSettings } from '../config/model.ts';
import { charsetOf } from '../formats/decoding.ts';
import type { RequestBody } from '../handlers/handler.ts';
import { LARGEST_WHOLE_BODY_BYTES, type OpenBody, openBody, wholeBody } from './body.ts';
import { parseMultipart } from './multipart.ts';
import { parseQueryString } from './query-string.ts';

/** Parameters may follow the files, so a multipart body is read whole before any of it is used. */
const LARGEST_MULTIPART_BYTES = 256 * 2 ** 20;

/** The type of a text that starts as XML or JSON does. */
function guessedType(start: string): string | undefined {
  const first = /^\s*([{[<])/.exec(start)?.[1];
  return first && (first === '<' ? 'application/xml' : 'application/json');
}

async function withinLimit(
  body: OpenBody,
  setting: string,
  configured: number | undefined,
  most: number,
): Promise<Buffer> {
  if (configured === undefined || configured >= most) return wholeBody(body, most);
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
  if (body.bytes.length === 0) return [];
  let contentType = request.headers['content-type'] ?? '';
  if (/^multipart\/form-data/i.test(contentType)) {
    const bytes = await withinLimit(
      body,
      'multipartUploadLimitInKB',
      settings?.multipartLimitBytes,
      LARGEST_MULTIPART_BYTES,
    );
    return parseMultipart(bytes, contentType, params);
  }
  if (/^application\/x-www-form-urlencoded/i.test(contentType)) {
    // curl calls whatever it posts a form, and Solr looks at the body to forgive that.
    const guess = guessedType(body.bytes.toString('latin1', 0, 100));
    if (!guess) {
      const bytes = await withinLimit(
        body,
        'formdataUploadLimitInKB',
        settings?.formLimitBytes,
        LARGEST_WHOLE_BODY_BYTES,
      );
      parseQueryString(bytes.toString('latin1'), params, charsetOf(contentType));
      return [];
    }
    contentType = guess;
  }
  return [streams ? { contentType, ...body } : { contentType, bytes: await wholeBody(body) }];
}

export function namesStreams(params: Params): boolean {
  return params.has('stream.body') || params.has('stream.file') || params.has('stream.url');
}

export function parameterStreams(params: Params, { allowsStreamBody }: DispatchSettings): RequestBody[] {
  if (params.has('stream.file') || params.has('stream.url')) {
    throw badRequest(
      'Remote Streaming is disabled: stream.file and stream.url are not read. Post the content instead.',
    );
  }
  if (!allowsStreamBody && process.env.SOLR_ENABLE_STREAM_BODY !== 'true') {
    throw badRequest('Stream Body is disabled. Post the content, or set enableStreamBody="true" on <requestParsers>.');
  }
  return params.getAll('stream.body').map((text) => ({
    // The text has been decoded already, whatever charset its type names.
    contentType: `${(params.get('stream.contentType') ?? guessedType(text) ?? 'text/plain').split(';')[0]};charset=utf-8`,
    bytes: Buffer.from(text),
  }));
}
