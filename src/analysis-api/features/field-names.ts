import { didYouMean } from '../../base/nearest-name.ts';
import type { Vocabulary } from '../../mining/features/vocabulary.ts';
import { fail } from '../log.ts';

/** The given feature fields, checked, or all of them when none is given. */
export function featureFieldNames({ fields }: Vocabulary, names: readonly string[] = []): string[] {
  const known = [...fields.keys()];
  const unknown = names.find((name) => !fields.has(name));
  if (unknown !== undefined) fail('E100', `Unknown feature field: ${unknown}.${didYouMean(unknown, known)}`, { known });
  return names.length > 0 ? [...new Set(names)] : known;
}
