import { badRequest } from '../../base/errors.ts';
import type { SchemaField } from '../../schema/model.ts';
import { noNumbers, perDocument, type ValueSource } from '../../search/functions/value-source.ts';
import type { FieldQueries } from '../model.ts';

function refuse({ name }: SchemaField): never {
  throw badRequest(`Field ${name} holds vectors, which cannot be searched by value. Use {!knn f=${name}}[…].`);
}

export const VECTOR_QUERIES: FieldQueries = { value: refuse, range: refuse, exists: refuse };

/** The field as a function, which is good only for `exists()`. */
export function vectorSource({ name }: SchemaField): ValueSource {
  const numbers = noNumbers(`Field ${name}`);
  return {
    type: 'vector',
    parts: [`vectors(${name})`],
    bind:
      () =>
      ({ segment }) => {
        const starts = segment.bytesColumn(name)?.docStarts;
        return { numbers, exists: perDocument((doc) => (starts && starts[doc] < starts[doc + 1] ? 1 : 0)) };
      },
  };
}
