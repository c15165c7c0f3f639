import type { FieldClass } from '../field-class.ts';
import { STORED_TEXT_CODEC } from './strings.ts';

/** Keeps and returns a vector's text, but does not index it. */
export const DENSE_VECTOR: FieldClass = { create: () => ({ ...STORED_TEXT_CODEC, kind: 'vector', takesList: true }) };
