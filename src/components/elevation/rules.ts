// What elevate.xml says: which documents a query's text brings to the top, and which it hides.
import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { serverError } from '../../base/errors.ts';
import type { Resources } from '../../base/resources.ts';
import { childrenNamed, type XmlElement } from '../../config/xml-element.ts';
import { readXml } from '../../config/xml-reader.ts';

/** Unique keys, the elevated ones in order. */
export interface Elevation {
  readonly elevated: readonly string[];
  readonly excluded: readonly string[];
}

function merge(elevations: readonly Elevation[]): Elevation {
  return {
    elevated: [...new Set(elevations.flatMap(({ elevated }) => elevated))],
    excluded: [...new Set(elevations.flatMap(({ excluded }) => excluded))],
  };
}

function attribute({ tag, attributes, file, line }: XmlElement, name: string): string {
  if (name in attributes) return attributes[name];
  throw serverError(`${file}, line ${line}: <${tag}> needs the attribute "${name}".`);
}

function readElevation(query: XmlElement): Elevation {
  const docs = childrenNamed(query, 'doc');
  const isExcluded = ({ attributes }: XmlElement): boolean => attributes.exclude?.toLowerCase() === 'true';
  return {
    elevated: docs.filter((doc) => !isExcluded(doc)).map((doc) => attribute(doc, 'id')),
    excluded: docs.filter(isExcluded).map((doc) => attribute(doc, 'id')),
  };
}

export class ElevationRules {
  readonly #exact = new Map<string, Elevation[]>();
  /** Each rule is listed under the first of its sorted terms. */
  readonly #subsets = new Map<string, { terms: string[]; elevation: Elevation }[]>();

  constructor(
    root: XmlElement,
    private readonly termsOf: (text: string) => string[],
  ) {
    for (const query of childrenNamed(root, 'query')) {
      const terms = termsOf(attribute(query, 'text'));
      const elevation = readElevation(query);
      const match = query.attributes.match?.toLowerCase() ?? 'exact';
      if (match === 'exact') this.#exact.set(terms.join(''), [...(this.#exact.get(terms.join('')) ?? []), elevation]);
      else if (match === 'subset') {
        const [first] = terms.sort();
        this.#subsets.set(first, [...(this.#subsets.get(first) ?? []), { terms, elevation }]);
      } else throw serverError(`${query.file}, line ${query.line}: match must be exact or subset, but is "${match}".`);
    }
  }

  find(text: string): Elevation | undefined {
    const terms = this.termsOf(text);
    const present = new Set(terms.toSorted());
    const subsets = [...present]
      .flatMap((term) => this.#subsets.get(term) ?? [])
      .filter((rule) => rule.terms.every((term) => present.has(term)))
      .sort((a, b) => a.terms.length - b.terms.length);
    const found = [...(this.#exact.get(terms.join('')) ?? []), ...subsets.map(({ elevation }) => elevation)];
    return found.length > 0 ? merge(found) : undefined;
  }
}

/** Reads a rules file that lies directly in the core's data directory. */
export function readDataFile(dataDir: string, file: string): XmlElement {
  const pathOf = (name: string): string => join(dataDir, basename(name));
  const resources: Resources = {
    exists: (name) => existsSync(pathOf(name)),
    bytes: (name) => readFileSync(pathOf(name)),
    text: (name) => readFileSync(pathOf(name), 'utf8'),
  };
  if (resources.exists(file)) return readXml(resources, file);
  throw serverError(`The elevation file ${file} is in neither the config directory nor the data directory.`);
}
