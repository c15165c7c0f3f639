// Streams of documents.
import { randomInt } from 'node:crypto';
import type { Params } from '../../base/params.ts';
import { textOf } from '../../base/value-text.ts';
import { asList, Long, type Value } from '../../base/values.ts';
import type { StreamHost, Tuple, TupleStream } from '../model.ts';
import type { Operands, StreamFunction } from '../operands.ts';
import { dig, merged, tupleOf, tuplesAt } from '../tuples.ts';
import { computed } from './literals.ts';

const RANDOM_ROWS = 500;
const TOPIC_ROWS = 500;
const VERSION = '_version_';
const CHECKPOINTS = 'checkpoint_ss';
const SHARD_PREFIX = 'shard1~';

export async function searchDocuments(host: StreamHost, core: string, params: Params): Promise<Tuple[]> {
  host.checkWanted?.();
  return tuplesAt(await host.search(core, params), 'response', 'docs');
}

/** Matches the documents that have any of these values. */
export function anyOf(field: string, values: Iterable<string>): string {
  const escape = (text: string): string => text.replace(/[^\p{L}\p{N}_]/gu, '\\$&');
  return `{!lucene}${escape(field)}:(${Array.from(values, (value) => `"${escape(value)}"`).join(' OR ')})`;
}

function documents(operands: Operands, isExport: boolean): TupleStream {
  const { host } = operands.scope;
  const core = operands.core();
  const params = operands.searchParams('aliases');
  if (isExport) operands.required('fl');
  const order = isExport || params.has('sort') ? operands.order('sort') : [];
  const [names, aliases] = operands.params.has('aliases') ? operands.equalities('aliases') : [[], []];
  const rename = (name: string): string => aliases[names.indexOf(name)] ?? name;
  return {
    order: order.map((clause) => ({ ...clause, field: rename(clause.field) })),
    async *read() {
      const found = isExport ? host.export(core, params) : await searchDocuments(host, core, params);
      for await (const tuple of found) {
        host.checkWanted?.();
        yield names.length === 0 ? tuple : new Map(Array.from(tuple, ([name, value]) => [rename(name), value]));
      }
    },
  };
}

export const search: StreamFunction = (operands) => documents(operands, operands.params.get('qt') === '/export');

export const exportAll: StreamFunction = (operands) => documents(operands, true);

export const random: StreamFunction = (operands) => {
  const core = operands.core();
  const rows = String(operands.positive('rows', RANDOM_ROWS));
  const isNumbered = !operands.params.has('fl') || operands.fields('fl').includes('x');
  return computed(async () => {
    const params = operands.searchParams().with({ rows, sort: `random_${randomInt(2 ** 31)} asc` });
    const sample = await searchDocuments(operands.scope.host, core, params);
    return isNumbered ? sample.map((tuple, x) => merged(tupleOf({ x: new Long(x) }), tuple)) : sample;
  });
};

/** The documents that have changed since its last run. A document's `_version_` is its place in that order. */
export const topic: StreamFunction = (operands) => {
  const { host, completions } = operands.scope;
  const [store, core] = [operands.word('a collection for checkpoints'), operands.word('a collection to search', 1)];
  const id = operands.required('id');
  const initial = operands.params.get('initialCheckpoint', '-1');
  if (!/^-?\d+$/.test(initial)) throw operands.error('needs initialCheckpoint to be a version.');
  const params = operands.searchParams('id', 'initialCheckpoint', 'checkpointEvery').with({
    fl: `${operands.required('fl')},${VERSION}`,
    rows: String(operands.positive('rows', TOPIC_ROWS)),
    sort: `${VERSION} asc`,
  });
  const versionOf = (tuple: Value = null): string | undefined => (tuple ? textOf(dig(tuple, VERSION)) : undefined);
  const firstCheckpoint = async (): Promise<string> => {
    if (!initial.startsWith('-')) return initial;
    const newest = params.without('fq').with({ q: '*:*', rows: '1', sort: `${VERSION} desc` });
    return versionOf((await searchDocuments(host, core, newest)).at(0)) ?? '0';
  };
  const stream = computed(async () => {
    const saved = asList(dig(await host.get(store, id), CHECKPOINTS))
      .map((entry) => /~(\d+)$/.exec(textOf(entry))?.[1])
      .at(0);
    const from = saved ?? (await firstCheckpoint());
    const fq = [...params.getAll('fq'), `{!lucene cache=false}${VERSION}:{${from} TO *]`];
    const changed = await searchDocuments(host, core, params.with({ fq }));
    const reached = versionOf(changed.at(-1)) ?? from;
    // Saved only once the whole expression has succeeded, so that a failure loses no document.
    if (reached !== saved)
      completions.push(() => host.update(store, [{ id, [CHECKPOINTS]: [SHARD_PREFIX + reached] }]));
    return changed;
  });
  return { ...stream, order: [{ field: VERSION, descending: false }] };
};
