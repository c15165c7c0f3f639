// Reads the solr.xml of a home directory, in its current form and in the one from before core discovery.
import type { Params } from '../base/params.ts';
import { systemProperties } from '../base/system-properties.ts';
import { ConfigDirectory } from './config-directory.ts';
import { argumentsOf, paramsOf } from './plugin-spec.ts';
import type { Properties } from './properties.ts';
import { childrenNamed, createElement, descend, withProperties, type XmlElement } from './xml-element.ts';
import { readXml } from './xml-reader.ts';

export interface SolrXml {
  /** The top-level settings, such as `coreRootDirectory`, `configSetBaseDir` and `allowPaths`. Blank ones are absent. */
  readonly settings: Params;
  /** The cores that an old `<cores>` element lists, each as its core.properties would be, with `instanceDir`. */
  readonly cores: readonly Properties[];
  readonly defaultCoreName?: string;
}

function propertiesIn(element: XmlElement): Properties {
  return Object.fromEntries(
    childrenNamed(element, 'property').map(({ attributes }) => [attributes.name, attributes.value]),
  );
}

/** A home without the file has the defaults. */
export function readSolrXml(home: string, properties: Properties = {}): SolrXml {
  const files = new ConfigDirectory(home);
  const root = files.exists('solr.xml') ? readXml(files, 'solr.xml') : createElement('solr');
  const used = root.children.filter(({ tag }) => ['str', 'int', 'long', 'bool', 'cores', 'property'].includes(tag));
  const filled = withProperties(
    { ...root, children: used },
    { 'solr.solr.home': home, ...systemProperties, ...properties },
  );
  const cores = descend(filled, 'cores');
  return {
    settings: paramsOf(argumentsOf({ ...filled, children: filled.children.filter(({ text }) => text.trim() !== '') })),
    cores: childrenNamed(cores, 'core').map((core) => ({
      ...propertiesIn(filled),
      ...propertiesIn(core),
      ...core.attributes,
    })),
    defaultCoreName: cores?.attributes.defaultCoreName,
  };
}
