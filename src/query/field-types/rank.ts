// {!rank f=FIELD}: scores documents by a feature, through a function that flattens large values.
import { badRequest } from '../../base/errors.ts';
import type { Params } from '../../base/params.ts';
import { MISSING } from '../../index/column.ts';
import { BoostedQuery } from '../../search/functions/function-queries.ts';
import { perDocument } from '../../search/functions/value-source.ts';
import { ExistsQuery } from '../../search/queries/column-queries.ts';
import type { Searcher } from '../../search/searcher.ts';
import type { QueryParser } from '../model.ts';

/** The geometric mean of the feature, approximated as Lucene does: by the mean of the floats' upper bits. */
function typicalValue({ leaves }: Searcher, name: string): number {
  const float = new Float32Array(1);
  const bits = new Int32Array(float.buffer);
  let [sum, count] = [0, 0];
  for (const { segment, maxDoc } of leaves) {
    const column = segment.numberColumn(name);
    for (let doc = 0; column && doc < maxDoc; doc++) {
      if (column.first(doc) === MISSING) continue;
      float[0] = column.dictionary.numbers[column.first(doc)];
      sum += bits[0] >>> 15;
      count++;
    }
  }
  bits[0] = Math.trunc(sum / count) << 15;
  return count > 0 ? float[0] : 1;
}

function positive(params: Params, name: string, fallback?: () => number): number {
  const value = params.float(name) ?? fallback?.();
  if (value === undefined || !(value > 0 && value < Infinity))
    throw badRequest(`{!rank} needs ${name} to be a number above 0.`);
  return value;
}

function curveOf(params: Params, defaultPivot: () => number): { name: string; apply: (value: number) => number } {
  const name = params.get('function', 'satu');
  if (name === 'log') {
    const scaling = positive(params, 'scalingFactor', () => 1);
    if (scaling < 1) throw badRequest('{!rank} needs scalingFactor to be at least 1.');
    return { name: `log,${scaling}`, apply: (value) => Math.log(scaling + value) };
  }
  if (name !== 'satu' && name !== 'sigm')
    throw badRequest(`{!rank} has the functions satu, log and sigm, but not "${name}".`);
  const exponent = name === 'sigm' ? positive(params, 'exponent') : 1;
  const pivot = positive(params, 'pivot', name === 'satu' ? defaultPivot : undefined) ** exponent;
  return { name: `${name},${pivot},${exponent}`, apply: (value) => 1 - pivot / (value ** exponent + pivot) };
}

export const parseRank: QueryParser = ({ localParams, context: { schema, searcher } }) => {
  const field = schema.field(localParams.required('f'));
  if (field.type.kind !== 'rank') throw badRequest(`{!rank} needs a RankField, which ${field.name} is not.`);
  const weight = positive(localParams, 'weight', () => 1);
  const curve = curveOf(localParams, () => typicalValue(searcher, field.name));
  return new BoostedQuery(new ExistsQuery(field), {
    type: 'float',
    parts: [`rank(${field.name},${weight},${curve.name})`],
    bind:
      () =>
      ({ segment }) => {
        const column = segment.numberColumn(field.name);
        return {
          numbers: perDocument((doc) => weight * curve.apply(column?.dictionary.numbers[column.first(doc)] ?? 0)),
        };
      },
  });
};
