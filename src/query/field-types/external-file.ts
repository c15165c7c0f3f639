// Numbers kept outside the index, as lines of KEY=NUMBER in the file external_FIELD of the data directory.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { SolrError } from '../../base/errors.ts';
import { log } from '../../base/log.ts';
import { parseDecimal } from '../../base/params.ts';
import { MISSING } from '../../index/column.ts';
import type { ColumnKey, FieldCodec, SchemaField } from '../../schema/model.ts';
import type { ExternalFileCodec } from '../../schema/types/ranking.ts';
import { perDocument, type ValueSource } from '../../search/functions/value-source.ts';
import { columnOf } from '../../search/leaf.ts';

const BYTES_PER_ENTRY = 64;

/** Of `external_FIELD` and `external_FIELD.*`, the last by name, so that a new file can be put beside the old. */
function findFile(dataDir: string, fieldName: string): string | undefined {
  const name = `external_${fieldName}`;
  const last = readdirSync(dataDir)
    .filter((file) => file === name || file.startsWith(`${name}.`))
    .sort()
    .at(-1);
  return last && join(dataDir, last);
}

function readValues(path: string, { type }: SchemaField): { values: Map<ColumnKey, number>; byteLength: number } {
  const values = new Map<ColumnKey, number>();
  let badLines = 0;
  for (const line of readFileSync(path, 'utf8').split(/\r?\n/)) {
    const equals = line.lastIndexOf('=');
    if (equals < 0) continue;
    const value = parseDecimal(line.slice(equals + 1));
    try {
      if (value === undefined) badLines++;
      else values.set(type.toKey(type.parse(line.slice(0, equals), { now: 0 })), value);
    } catch (error) {
      if (!(error instanceof SolrError)) throw error;
      badLines++;
    }
  }
  if (badLines > 0) log('WARN', 'schema', `${badLines} lines of ${path} are not KEY=NUMBER, and were passed over.`);
  return { values, byteLength: values.size * BYTES_PER_ENTRY };
}

/** The file is read again whenever it has changed. */
export function externalFileSource({ name, type }: SchemaField): ValueSource {
  const { dataDir, defaultValue, keyField } = type as FieldCodec as ExternalFileCodec;
  const key = keyField();
  return {
    type: 'float',
    parts: [`FileFloatSource(field=${name},keyField=${key.name},defVal=${defaultValue})`],
    isGlobal: true,
    bind({ snapshot }) {
      const path = findFile(dataDir, name);
      const stats = path === undefined ? undefined : statSync(path);
      const cacheKey = `external ${path} ${stats?.mtimeMs} ${stats?.size} ${key.name} ${defaultValue}`;
      return (leaf) => {
        const column = columnOf(leaf, key);
        if (!column || path === undefined) return { numbers: perDocument(() => Math.fround(defaultValue)) };
        const byOrdinal = leaf.segment.cache.get(cacheKey, () => {
          const { values } = snapshot.cache.get(cacheKey, () => readValues(path, key));
          const { dictionary } = column;
          return Float32Array.from(
            { length: dictionary.size },
            (_, i) => values.get(dictionary.key(i)) ?? defaultValue,
          );
        });
        return {
          numbers: perDocument((doc) =>
            column.first(doc) === MISSING ? Math.fround(defaultValue) : byOrdinal[column.first(doc)],
          ),
        };
      };
    },
  };
}
