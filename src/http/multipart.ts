import type { BusboyConstructor } from '@fastify/busboy';
import { badRequest, messageOf } from '../base/errors.ts';
import { limitNote, limits } from '../base/limits.ts';
import { lazyRequire } from '../base/package.ts';
import type { RequestBody } from '../handlers/handler.ts';
import { addParameter } from './query-string.ts';

const busboy = lazyRequire<BusboyConstructor>('@fastify/busboy');

/** Returns the parts that have a file name, and adds the others to `params`. */
export async function parseMultipart(
  bytes: Buffer,
  contentType: string,
  params: Map<string, string[]>,
): Promise<RequestBody[]> {
  const files: { name: string; contentType: string; chunks: Buffer[] }[] = [];
  try {
    await new Promise((resolve, reject) => {
      const isPartAFile = (_name?: string, _type?: string, fileName?: string): boolean => fileName !== undefined;
      new (busboy())({
        headers: { 'content-type': contentType },
        isPartAFile,
        limits: { fieldSize: limits.multipartBytes, parts: limits.parameters },
      })
        .on('partsLimit', () => reject(new Error(`it has too many parts ${limitNote('parameters')}`)))
        .on('field', (name, value) => addParameter(params, name ?? '', value))
        .on('file', (field, stream, fileName, _encoding, type) => {
          const chunks: Buffer[] = [];
          files.push({ name: fileName || field, contentType: type, chunks });
          stream.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', reject);
        })
        .on('error', reject)
        .on('finish', () => resolve(undefined))
        .end(bytes);
    });
  } catch (error) {
    throw badRequest(`The multipart body is malformed: ${messageOf(error)}.`);
  }
  return files.map(({ chunks, ...file }) => ({ ...file, bytes: Buffer.concat(chunks) }));
}
