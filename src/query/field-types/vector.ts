import { badRequest } from '../../base/errors.ts';
import type { SchemaField } from '../../schema/model.ts';
import type { FieldQueries } from '../model.ts';

function refuse({ name }: SchemaField): never {
  throw badRequest(`Field ${name} holds vectors, which cannot be searched by value. Use {!knn f=${name}}[…].`);
}

export const VECTOR_QUERIES: FieldQueries = { value: refuse, range: refuse, exists: refuse };
