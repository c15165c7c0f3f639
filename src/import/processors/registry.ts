import { badRequest } from '../../base/errors.ts';
import { shortClassName } from '../../config/xml-element.ts';
import type { EntityProcessor, ImportContext, RowSource } from '../context.ts';
import { type Entity, required } from '../data-config.ts';
import { cellText, Row } from '../row.ts';
import { fileListProcessor, lineProcessor, plainTextProcessor, tikaProcessor, xpathProcessor } from './files.ts';

const sqlProcessor: EntityProcessor = (entity, { sources }) => {
  const [database, query] = [sources.database(entity), required(entity.attributes, 'query')];
  return (variables) => database.rows(query, variables);
};

const PROCESSORS: ReadonlyMap<string, EntityProcessor> = new Map([
  ['SqlEntityProcessor', sqlProcessor],
  ['CachedSqlEntityProcessor', sqlProcessor],
  ['XPathEntityProcessor', xpathProcessor],
  ['FileListEntityProcessor', fileListProcessor],
  ['LineEntityProcessor', lineProcessor],
  ['PlainTextEntityProcessor', plainTextProcessor],
  ['TikaEntityProcessor', tikaProcessor],
]);

/** Fetches the rows once for each form that the query takes, and then looks them up by key. */
function cached({ attributes }: Entity, fetch: RowSource): RowSource {
  const [key, lookup] = attributes.where?.split('=').map((side) => side.trim()) ?? [
    attributes.cacheKey ?? attributes.cachePk,
    attributes.cacheLookup,
  ];
  if (key !== undefined && lookup === undefined)
    throw badRequest('A cacheKey needs a cacheLookup, such as "parent.column".');
  const caches = new Map<string, Map<string, Row[]>>();
  return async function* (variables) {
    const request = variables.fill(attributes.query ?? attributes.url ?? '');
    let cache = caches.get(request);
    if (!cache) {
      cache = new Map();
      for await (const row of fetch(variables)) {
        const value = key === undefined ? '' : row.get(key);
        if (value === undefined) throw badRequest(`The rows have no column ${key}, by which they are to be cached.`);
        if (value !== null && !cache.get(cellText(value))?.push(row)) cache.set(cellText(value), [row]);
      }
      caches.set(request, cache);
    }
    const wanted = key === undefined ? '' : (variables.value(lookup ?? '') ?? null);
    // Transformers change rows, so they get copies.
    if (wanted !== null) for (const row of cache.get(cellText(wanted)) ?? []) yield new Row(row);
  };
}

export function rowSourceOf(entity: Entity, context: ImportContext): RowSource {
  const { processor = 'SqlEntityProcessor', cacheImpl, join } = entity.attributes;
  const className = shortClassName(processor).toLowerCase();
  const create = [...PROCESSORS].find(([name]) => name.toLowerCase() === className)?.[1];
  if (!create)
    throw badRequest(`The processor ${processor} is not supported. There are ${[...PROCESSORS.keys()].join(', ')}.`);
  const source = create(entity, context);
  const counted: RowSource = async function* (variables) {
    context.progress.requests++;
    for await (const row of source(variables)) {
      context.progress.rows++;
      yield row;
    }
  };
  return cacheImpl || join || className.startsWith('cached') ? cached(entity, counted) : counted;
}
