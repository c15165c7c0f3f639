// The process that reads documents, so that no file can stall the server or use up its memory.
import { badRequest, messageOf, SolrError } from '../base/errors.ts';
import { serveParentProcess } from '../base/worker-process.ts';
import { detectType, readerOf } from './formats/registry.ts';
import { addValue, EMBEDDED_FAILURE, WARNING } from './metadata.ts';
import type { Extraction, ExtractionRequest, Metadata, Reading, SourceFile } from './model.ts';
import { type Content, tag } from './tree.ts';
import { asMarkup, asText, capture, page, select } from './xhtml.ts';

const DEEPEST_EMBEDDING = 8;
const isOverLimit = (error: unknown): boolean => error instanceof SolrError && error.status === 413;

/** One upload, with all that is packed inside it. */
class Upload {
  readonly metadata: Metadata;
  #unpacked = 0;

  constructor(
    private readonly request: ExtractionRequest,
    private readonly unpackedLimitMb: number,
  ) {
    this.metadata = new Map(request.metadata);
  }

  async read(file: SourceFile, metadata: Metadata, depth: number, forcedType?: string): Promise<Content[]> {
    const reading: Reading = {
      ...file,
      bytes: Buffer.from(file.bytes.buffer, file.bytes.byteOffset, file.bytes.length),
      password: this.request.password,
      metadata,
      spend: (bytes) => this.#spend(bytes),
      embedded: (inner) => this.#embedded(inner, depth + 1),
    };
    const type = forcedType ?? detectType(reading);
    const reader = readerOf(type);
    if (!reader && forcedType)
      throw badRequest(`The stream.type ${type} is not supported. Leave it out to have the type detected.`);
    if (!reader) addValue(metadata, WARNING, `No text is read from files of the type ${type}.`);
    const body = (await reader?.(reading)) ?? [];
    const charset = metadata.get('Content-Encoding')?.[0];
    metadata.set('Content-Type', [charset ? `${type}; charset=${charset}` : type]);
    return body;
  }

  #spend(bytes: number): void {
    if ((this.#unpacked += bytes) > this.unpackedLimitMb * 2 ** 20)
      throw new SolrError(413, `It unpacks to more than ${this.unpackedLimitMb} MB.`);
  }

  /** A damaged attachment is noted, and the rest is still read. */
  async #embedded(file: SourceFile, depth: number): Promise<Content> {
    if (depth > DEEPEST_EMBEDDING) throw badRequest(`Files are packed more than ${DEEPEST_EMBEDDING} deep.`);
    const body = await this.read(file, new Map(), depth).catch((error: unknown) => {
      if (isOverLimit(error)) throw error;
      addValue(this.metadata, EMBEDDED_FAILURE, `${file.name ?? 'An attachment'}: ${messageOf(error)}`);
      return [];
    });
    return tag('div', file.name ? [tag('h1', [file.name]), ...body] : body, { class: 'package-entry' });
  }
}

const api = {
  async extract(request: ExtractionRequest, unpackedLimitMb: number): Promise<Extraction> {
    const upload = new Upload(request, unpackedLimitMb);
    const { metadata } = upload;
    try {
      const root = page(metadata, await upload.read(request, metadata, 0, request.forcedType));
      const selected = request.xpath ? select(root, request.xpath) : [root];
      const content =
        request.format === 'xml'
          ? `<?xml version="1.0" encoding="UTF-8"?>\n${selected.map(asMarkup).join('')}`
          : selected
              .map(asText)
              .join('')
              .replace(/\n\s*\n/g, '\n')
              .trim();
      return { metadata, content, captured: capture(selected, request) };
    } catch (error) {
      throw error instanceof SolrError
        ? error
        : badRequest(`It is damaged, or not of the type that it seems: ${messageOf(error)}`);
    }
  },
};

export type ExtractApi = typeof api;

serveParentProcess(api);
