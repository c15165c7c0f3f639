import { crc32 } from 'node:zlib';
import type { Resources } from '../base/resources.ts';
import { childrenNamed, type XmlElement } from '../config/xml-element.ts';

/** Attributes of a type that only searches heed, or that its fields' own properties already tell. */
const IRRELEVANT_ATTRIBUTES =
  /^(name|autoGeneratePhraseQueries|enableGraphQueries|synonymQueryStyle|sortMissing(First|Last)|uninvertible)$/;

/** Any attribute may name files. One that names none of the configset's adds nothing. */
function fileChecksums(name: string, value: string, resources: Resources): number[] {
  const managed = ['stopwords', 'synonyms'].map((kind) => `_schema_analysis_${kind}_${value}.json`);
  const files =
    name === 'managed' ? managed : value.split(',').filter((file) => /^\s*\w[\w /-]*(\.[\w-]+)+\s*$/.test(file));
  return files.flatMap((file) =>
    name !== 'class' && resources.exists(file.trim()) ? [crc32(resources.bytes(file.trim()))] : [],
  );
}

function describe({ tag, attributes }: XmlElement, children: readonly XmlElement[], resources: Resources): unknown[] {
  const isType = tag.toLowerCase() === 'fieldtype';
  const settings = Object.entries(attributes)
    .filter(([name]) => !(isType && IRRELEVANT_ATTRIBUTES.test(name)) && !(tag === 'analyzer' && name === 'type'))
    .sort()
    .map(([name, value]) => [name, value, fileChecksums(name, value, resources)]);
  return [settings, children.map((child) => describe(child, child.children, resources))];
}

/** All that decides how a `<fieldType>` indexes: its attributes, its index analyzer, and the files that those name. */
export function indexSignature(type: XmlElement, resources: Resources): string {
  const analyzers = childrenNamed(type, 'analyzer');
  const indexing = analyzers.find(({ attributes }) => (attributes.type ?? 'index') === 'index') ?? analyzers.at(0);
  return JSON.stringify(describe(type, indexing ? [indexing] : [], resources));
}
