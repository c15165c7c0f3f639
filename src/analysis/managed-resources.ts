// Stop words and synonyms that are kept as JSON beside the schema.
import { badRequest, messageOf } from '../base/errors.ts';
import type { FactoryContext } from './components.ts';

interface ManagedFile {
  readonly initArgs?: { readonly ignoreCase?: boolean | string };
  readonly managedList?: readonly string[];
  readonly managedMap?: Readonly<Record<string, readonly string[]>>;
}

export interface ManagedResource {
  readonly ignoreCase: boolean;
  readonly words: readonly string[];
  readonly mappings: Readonly<Record<string, readonly string[]>>;
}

export function managedFileName(kind: 'stopwords' | 'synonyms', name: string): string {
  return `_schema_analysis_${kind}_${name}.json`;
}

/** The resource that the `managed` attribute names. It is empty until its file exists. */
export function readManaged({ args, resources }: FactoryContext, kind: 'stopwords' | 'synonyms'): ManagedResource {
  const file = managedFileName(kind, args.required('managed'));
  try {
    const stored = (resources.exists(file) ? JSON.parse(resources.text(file)) : {}) as ManagedFile;
    return {
      ignoreCase: String(stored.initArgs?.ignoreCase) === 'true',
      words: stored.managedList ?? [],
      mappings: stored.managedMap ?? {},
    };
  } catch (error) {
    throw badRequest(`Cannot read ${file}: ${messageOf(error)}`);
  }
}
