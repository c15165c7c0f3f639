import { Params } from '../../src/base/params.ts';
import { InputDocument } from '../../src/base/values.ts';
import { createUpdateReader } from '../../src/formats/readers.ts';
import { findWriter } from '../../src/formats/writers.ts';

export function resourcesOf(files) {
  return { exists: (name) => name in files, text: (name) => files[name], bytes: (name) => Buffer.from(files[name]) };
}

/** Documents and atomic operations as plain objects, for short comparisons. */
export function plain(value) {
  if (value instanceof InputDocument) {
    return { ...plain(value.fields), ...(value.children && { children: plain(value.children) }) };
  }
  if (value instanceof Map) return Object.fromEntries([...value].map(([name, member]) => [name, plain(member)]));
  return Array.isArray(value) ? value.map(plain) : value;
}

export function readCommands(contentType, body, params = {}, { chunkSize = Infinity, resources = undefined } = {}) {
  const commands = [];
  const emit = (command) => commands.push(command);
  const reader = createUpdateReader({ params: Params.of(params), contentType, uniqueKey: 'id', resources, emit });
  const bytes = Buffer.from(body);
  for (let at = 0; at < bytes.length; at += chunkSize) reader.write(bytes.subarray(at, at + chunkSize));
  reader.end();
  return commands;
}

export function readDocuments(...args: Parameters<typeof readCommands>) {
  return readCommands(...args).map((command) => plain(command.document));
}

export function write(wt, sections, params = {}, resources = undefined) {
  return findWriter(wt).write(new Map(Object.entries(sections)), Params.of({ indent: 'off', ...params }), resources);
}
