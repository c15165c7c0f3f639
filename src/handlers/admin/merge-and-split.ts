// CoreAdmin's MERGEINDEXES and SPLIT.
import { badRequest } from '../../base/errors.ts';
import type { Params } from '../../base/params.ts';
import { parseHashRange } from '../../base/route-hash.ts';
import { Double, NamedList, type ValueObject } from '../../base/values.ts';
import type { Share } from '../../update/copy-documents.ts';
import type { Container, CoreControl } from '../handler.ts';

function sourceCore(container: Container, name: string): CoreControl {
  const core = container.core(name);
  if (core.definition.config.update.keepsSource) return core;
  throw badRequest(
    `The core ${name} has keepSource turned off, so a copy of its documents would lack unstored fields.`,
  );
}

export async function mergeIndexes(params: Params, container: Container): Promise<ValueObject> {
  const target = container.core(params.required('core'));
  const cores = params.getAll('srcCore').map((name) => sourceCore(container, name));
  const directories = params.getAll('indexDir');
  if (cores.length + directories.length === 0) throw badRequest('At least one indexDir or srcCore must be specified.');
  if (cores.length > 0 && directories.length > 0) throw badRequest('Give either indexDir or srcCore, not both.');
  for (const source of [...cores, ...directories.map((directory) => container.indexIn(directory))]) {
    await target.copyFrom(source, {});
  }
  return {};
}

function sharesOf(params: Params, count: number): Share[] {
  const keyPrefix = params.get('split.key')?.replace(/!?$/, '!');
  const ranges = params.get('ranges')?.split(',').map(parseHashRange);
  if (!ranges) return Array.from({ length: count }, (_, place) => ({ keyPrefix, turn: { place, of: count } }));
  if (ranges.length !== count)
    throw badRequest(`There are ${ranges.length} ranges for ${count} targets. Give one each.`);
  return ranges.map((range) => ({ keyPrefix, range }));
}

export async function split(params: Params, container: Container): Promise<ValueObject> {
  const startedAt = performance.now();
  const source = sourceCore(container, params.required('core'));
  const cores = params.getAll('targetCore').map((name) => container.core(name));
  const paths = params.getAll('path');
  if (cores.length + paths.length === 0) throw badRequest('Either path or targetCore param must be specified.');
  if (cores.includes(source)) throw badRequest(`The core ${source.name} cannot be split into itself.`);
  const shares = sharesOf(params, cores.length + paths.length);
  await source.commit();
  // Every target must get its share of the same snapshot, whatever updates come meanwhile.
  const fixed = { dataDir: source.dataDir, snapshot: source.snapshot };
  const release = source.pin();
  try {
    for (const [i, core] of cores.entries()) await core.copyFrom(fixed, shares[i]);
    for (const [i, path] of paths.entries()) {
      await container.withIndexAt(path, source.name, (core) => core.copyFrom(fixed, shares[cores.length + i]));
    }
  } finally {
    release();
  }
  return { response: new NamedList().add('timing', { time: new Double(Math.round(performance.now() - startedAt)) }) };
}
