// Solr Cell: /update/extract.
import { badRequest, SolrError } from '../base/errors.ts';
import { JavaPattern } from '../base/java-regex.ts';
import { log } from '../base/log.ts';
import type { Params } from '../base/params.ts';
import type { Resources } from '../base/resources.ts';
import { textOf } from '../base/value-text.ts';
import { NamedList, type Value } from '../base/values.ts';
import { paramsOf } from '../config/plugin-spec.ts';
import { buildDocument } from '../extract/build-document.ts';
import { extract, limitsOf } from '../extract/extractor.ts';
import { EMBEDDED_FAILURE, WARNING } from '../extract/metadata.ts';
import type { Extraction, ExtractionRequest } from '../extract/model.ts';
import { UpdateSession } from '../update/session.ts';
import type { HandlerFactory, RequestBody } from './handler.ts';
import { answerUpdate, finalCommand } from './update-handler.ts';

export async function wholeBytes({ bytes, rest }: RequestBody, limitMb: number): Promise<Buffer> {
  const chunks = [bytes];
  let size = bytes.length;
  for await (const chunk of rest ?? []) {
    if ((size += chunk.length) > limitMb * 2 ** 20)
      throw new SolrError(413, `The upload is larger than ${limitMb} MB.`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Each line of a `passwordsFile` is a pattern for file names, `=`, and their password. */
function passwordOf(name: string, params: Params, files: Resources): string | undefined {
  const file = params.get('passwordsFile');
  if (params.has('resource.password') || file === undefined) return params.get('resource.password');
  const rules = files.text(file).matchAll(/^([^#=\n]+)=(.*)$/gm);
  return [...rules].find(([, pattern]) => new JavaPattern(pattern.trim()).matches(name))?.[2].trim();
}

function requestFor(body: RequestBody, bytes: Buffer, params: Params, files: Resources): ExtractionRequest {
  const resourceName = params.get('resource.name');
  const name = resourceName ?? body.name;
  const known = {
    resourceName,
    stream_name: body.name,
    stream_size: String(bytes.length),
    stream_content_type: body.contentType,
  };
  const format = params.bool('extractOnly', false) ? params.get('extractFormat', 'xml') : 'text';
  if (format !== 'xml' && format !== 'text') throw badRequest(`extractFormat must be xml or text, not "${format}".`);
  return {
    bytes,
    name,
    format,
    contentType: body.contentType,
    forcedType: params.get('stream.type')?.split(';')[0].trim().toLowerCase(),
    password: passwordOf(name ?? '', params, files),
    xpath: params.get('xpath'),
    capture: params.getAll('capture'),
    capturesAttributes: params.bool('captureAttr', false),
    metadata: new Map(Object.entries(known).flatMap(([key, value]) => (value ? [[key, [value]]] : []))),
  };
}

export const extractHandler: HandlerFactory = (spec) => {
  const args = paramsOf(spec.args);
  const limits = limitsOf(args);
  const listedFormats = spec.args.get('date.formats');
  const dateFormats =
    listedFormats instanceof NamedList ? listedFormats.entries.map(([, format]) => textOf(format)) : [];
  for (const name of ['tika.config', 'parseContext.config'])
    if (args.has(name)) log('WARN', 'extract', `${spec.name} ignores ${name}: Sundog reads documents without Tika.`);
  return {
    kind: 'update',
    handle({ bodies, params }, updater) {
      const last = finalCommand(params);
      if (bodies.length === 0 && !last) throw badRequest('missing content stream: send a file.');
      const session = new UpdateSession(updater, params);
      const read = async (request: ExtractionRequest): Promise<Extraction> => {
        try {
          const extraction = await extract(request, limits);
          for (const note of [WARNING, EMBEDDED_FAILURE].flatMap((name) => extraction.metadata.get(name) ?? []))
            log('WARN', 'extract', `${request.name ?? 'A document'}: ${note}`, updater.host.coreName);
          return extraction;
        } catch (error) {
          if (!(error instanceof SolrError) || !params.bool('ignoreTikaException', false)) throw error;
          log('WARN', 'extract', error.message, updater.host.coreName);
          return { metadata: request.metadata ?? new Map(), content: '', captured: new Map() };
        }
      };
      return answerUpdate(session, async () => {
        for (const body of bodies) {
          const bytes = await wholeBytes(body, limits.unpackedMb);
          const extraction = await read(requestFor(body, bytes, params, updater.definition.files));
          if (params.bool('extractOnly', false)) {
            // Solr names the parts after the stream, which a plain body does not have.
            const { sections } = session.report;
            sections[body.name ?? ''] = extraction.content;
            sections[`${body.name ?? null}_metadata`] = new NamedList([...extraction.metadata] as [string, Value][]);
            continue;
          }
          const document = buildDocument(extraction, params, updater.definition.schema, dateFormats);
          session.push({
            kind: 'add',
            document,
            overwrite: params.bool('overwrite', true),
            commitWithin: params.int('commitWithin'),
          });
        }
        if (last) session.push(last);
      });
    },
  };
};
