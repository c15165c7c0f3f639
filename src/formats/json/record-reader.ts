// Any JSON as documents (/update/json/docs): `split` says where records are and `f` which values become which fields.
import { randomUUID } from 'node:crypto';
import { badRequest } from '../../base/errors.ts';
import { textOf } from '../../base/value-text.ts';
import { asList, InputDocument, type Value } from '../../base/values.ts';
import { addOptions } from '../commands.ts';
import type { ReaderContext } from '../model.ts';
import type { Reading } from '../resumable.ts';
import type { JsonScanner } from './scanner.ts';
import { eachObject } from './stream.ts';

type JsonObject = Map<string, Value>;
type Path = readonly string[];

interface Mapping {
  /** A field's name, `$FQN` for the dotted path, or undefined for the last key. */
  readonly name: string | undefined;
  readonly path: Path;
}

const FULL_NAME = '$FQN';

function parsePath(text: string): Path {
  if (!text.startsWith('/') || text.includes('//')) {
    throw badRequest(`The path "${text}" must start with / and have no empty step, as in /order/lines.`);
  }
  return text.split('/').filter(Boolean);
}

function parseMapping(text: string): Mapping {
  const colon = text.startsWith('/') ? -1 : text.indexOf(':');
  return { name: colon > 0 ? text.slice(0, colon).trim() : undefined, path: parsePath(text.slice(colon + 1).trim()) };
}

function matches(pattern: Path, path: Path): boolean {
  const isDeep = pattern.at(-1) === '**';
  if (isDeep ? path.length < pattern.length : path.length !== pattern.length) return false;
  return pattern.every((step, i) => step === path[i] || step === '*' || step === '**');
}

const wildness = ({ path }: Mapping): number => ['*', '**'].indexOf(path.at(-1) ?? '');

class RecordSplitter {
  readonly #splits: Path[];
  readonly #mappings: Mapping[];

  constructor(splits: string, mappings: readonly string[]) {
    if (splits.includes('*')) throw badRequest(`split cannot contain wildcards, but is "${splits}".`);
    this.#splits = splits.split('|').map((split) => parsePath(split.trim()));
    // The most exact mapping wins, and of equals the last.
    this.#mappings = mappings
      .map(parseMapping)
      .reverse()
      .sort((a, b) => wildness(a) - wildness(b) || b.path.length - a.path.length);
  }

  /** The records at or below `path`, each with the fields that come before it in the objects around it. */
  *records(object: JsonObject, path: Path = [], inherited?: InputDocument): Generator<InputDocument> {
    const record = new InputDocument(copyFields(inherited));
    if (this.#isSplit(path)) {
      this.#collect(object, path, record, 0);
      yield record;
      return;
    }
    for (const [key, value] of object) {
      const below = [...path, key];
      const leadsThrough = (longer: Path): boolean => below.every((step, i) => step === longer[i]);
      const objects = asList(value).filter((one) => one instanceof Map);
      if (this.#splits.some(leadsThrough)) {
        for (const one of objects) yield* this.records(one, below, record);
      } else if (objects.length === 0 || this.#mappings.some((mapping) => leadsThrough(mapping.path))) {
        // An object beside the records counts only where a mapping names it.
        this.#collectValue(value, below, record, 0);
      }
    }
  }

  #isSplit(path: Path): boolean {
    return this.#splits.some((split) => matches(split, path));
  }

  /** Dotted names leave out the first `nameStart` steps, which lead to a child document. */
  #collect(object: JsonObject, path: Path, record: InputDocument, nameStart: number): void {
    for (const [key, value] of object) this.#collectValue(value, [...path, key], record, nameStart);
  }

  #collectValue(value: Value, path: Path, record: InputDocument, nameStart: number, isListed: boolean = false): void {
    const key = path[path.length - 1];
    if (Array.isArray(value) && value.flat().some((one) => one instanceof Map)) {
      for (const one of value) this.#collectValue(one, path, record, nameStart, true);
    } else if (value instanceof Map && this.#isSplit(path)) {
      const child = new InputDocument();
      this.#collect(value, path, child, path.length);
      record.add(key, isListed ? [child] : child);
    } else if (value instanceof Map) {
      this.#collect(value, path, record, nameStart);
    } else {
      const values = asList(value).filter((one) => one !== null);
      const mapping = this.#mappings.find((candidate) => matches(candidate.path, path));
      const name = mapping?.name === FULL_NAME ? path.slice(nameStart).join('.') : (mapping?.name ?? key);
      if (mapping && values.length > 0) record.add(name, Array.isArray(value) ? values : value);
    }
  }
}

/** A copy of a document's fields that shares no array with it. */
function copyFields(document: InputDocument | undefined): JsonObject {
  return new Map(
    Array.from(document?.fields ?? [], ([name, value]) => [name, Array.isArray(value) ? [...value] : value]),
  );
}

/** Keeps the key, making one up if need be, and puts every value in the default search field. */
function keyAndText(record: InputDocument, { uniqueKey, params }: ReaderContext): InputDocument {
  const textField = params.get('df');
  if (uniqueKey === undefined) throw badRequest('mapUniqueKeyOnly needs a uniqueKey in the schema.');
  if (textField === undefined) throw badRequest("mapUniqueKeyOnly needs a 'df' parameter: the field for all values.");
  const document = new InputDocument();
  document.add(uniqueKey, textOf(record.fields.get(uniqueKey) ?? randomUUID()));
  document.add(textField, [...record.fields.values()].flat());
  return document;
}

export function readRecords(scanner: JsonScanner, context: ReaderContext): Reading {
  const { params } = context;
  const split = params.get('split', '/');
  const sourceField = params.get('srcField');
  if (sourceField !== undefined && split !== '/') throw badRequest('Raw data (srcField) can be stored only if split=/');
  const splitter = new RecordSplitter(split, params.has('f') ? params.getAll('f') : [`${FULL_NAME}:/**`]);
  const [isKeyOnly, isEcho] = [params.bool('mapUniqueKeyOnly', false), params.bool('echo', false)];
  const options = addOptions(params);

  return eachObject(scanner, ({ object, source }, line) => {
    for (const record of splitter.records(object)) {
      const document = isKeyOnly ? keyAndText(record, context) : record;
      if (sourceField !== undefined) document.fields.set(sourceField, source);
      if (isEcho) context.echo?.(document);
      else context.emit({ kind: 'add', document, ...options, line });
    }
  });
}
