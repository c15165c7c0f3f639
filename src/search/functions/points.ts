// Points made of numeric functions, and the distances between them.
import { formatFloat } from '../../base/value-text.ts';
import { numberArrays } from '../doc-block.ts';
import { mapped, pairwise } from './arithmetic.ts';
import { type BlockReader, call, derived, folded, noNumbers, valueAt, type ValueSource } from './value-source.ts';

export function point(components: readonly ValueSource[]): ValueSource {
  const source = derived('vector', call('vector', components), components, (values) => ({
    numbers: noNumbers('A list of functions'),
    value: (doc) => values.map((one, i) => valueAt(components[i], one, doc)),
  }));
  return { ...source, components };
}

/** `compute` gets the readers of both points' coordinates. */
function between(
  name: string,
  setting: number,
  a: readonly ValueSource[],
  b: readonly ValueSource[],
  compute: (a: readonly BlockReader[], b: readonly BlockReader[]) => BlockReader,
): ValueSource {
  return derived('double', call(name, [formatFloat(setting), point(a), point(b)]), [...a, ...b], (values) => {
    const readers = values.map(({ numbers }) => numbers);
    return { numbers: compute(readers.slice(0, a.length), readers.slice(a.length)) };
  });
}

function gapsOf(a: readonly BlockReader[], b: readonly BlockReader[], measure: (gap: number) => number): BlockReader[] {
  const merge = pairwise((x, y) => measure(x - y));
  return a.map((reader, i) => folded([reader, b[i]], merge));
}

function total(readers: readonly BlockReader[]): BlockReader {
  return folded(
    readers,
    pairwise((x, y) => x + y),
  );
}

export function squaredDistance(a: readonly ValueSource[], b: readonly ValueSource[]): ValueSource {
  return between('sqedist', -1, a, b, (x, y) => total(gapsOf(x, y, (gap) => gap * gap)));
}

/** The p-norm of the difference. A power of 0 counts the coordinates that differ. As in Solr, higher powers keep
 * the differences' signs, and an infinite one gives the largest coordinate. */
export function distance(power: number, a: readonly ValueSource[], b: readonly ValueSource[]): ValueSource {
  return between('dist', power, a, b, (x, y) => {
    if (power === 0) return total(gapsOf(x, y, (gap) => Number(gap !== 0)));
    if (power === 1) return total(gapsOf(x, y, Math.abs));
    if (power === Infinity) return folded([...x, ...y], pairwise(Math.max));
    return mapped(total(gapsOf(x, y, (gap) => gap ** power)), power === 2 ? Math.sqrt : (sum) => sum ** (1 / power));
  });
}

/** The distance on a sphere between two points of latitude and longitude. */
export function haversine(
  radius: number,
  isInDegrees: boolean,
  a: readonly ValueSource[],
  b: readonly ValueSource[],
): ValueSource {
  const toRadians = isInDegrees ? Math.PI / 180 : 1;
  return between(isInDegrees ? 'hsin' : 'hsinrad', radius, a, b, (from, to) => (block, out) => {
    const coordinates = [...from, ...to].map((read) => {
      const numbers = numberArrays.borrow();
      read(block, numbers);
      return numbers;
    });
    const [latitudeA, longitudeA, latitudeB, longitudeB] = coordinates;
    for (let i = 0; i < block.size; i++) {
      const north = Math.sin(((latitudeA[i] - latitudeB[i]) * toRadians) / 2);
      const east = Math.sin(((longitudeA[i] - longitudeB[i]) * toRadians) / 2);
      const share = Math.min(
        1,
        north ** 2 + Math.cos(latitudeA[i] * toRadians) * Math.cos(latitudeB[i] * toRadians) * east ** 2,
      );
      out[i] = 2 * Math.atan2(Math.sqrt(share), Math.sqrt(1 - share)) * radius;
    }
    for (const numbers of coordinates) numberArrays.giveBack(numbers);
  });
}
