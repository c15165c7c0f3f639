import { resolve } from 'node:path';
import { badRequest } from '../base/errors.ts';
import type { Notice } from '../base/resources.ts';
import type { ConfigDirectory } from '../config/config-directory.ts';
import type { SolrConfig } from '../config/model.ts';
import { OVERLAY_FILE, readJsonObject, readParamSets, userProperties, withOverlay } from '../config/overlay.ts';
import { paramsOf } from '../config/plugin-spec.ts';
import { parseProperties, type Properties } from '../config/properties.ts';
import { configNotices, readSolrConfig } from '../config/solr-config.ts';
import { withProperties, type XmlElement } from '../config/xml-element.ts';
import { readXml } from '../config/xml-reader.ts';
import type { Schema } from './model.ts';
import { flattenSchema, readSchema } from './read-schema.ts';

export interface SchemaSource {
  readonly file: string;
  /** Where edits are written; undefined when the schema cannot be edited. */
  readonly managedFile?: string;
  /** With includes and properties applied, and every declaration a child of the root. */
  readonly root: XmlElement;
}

/** All that a core's config directory says. */
export interface CoreDefinition {
  readonly config: SolrConfig;
  readonly schema: Schema;
  readonly notices: Notice[];
  readonly files: ConfigDirectory;
  /** The properties that it was loaded with. */
  readonly properties: Properties;
  /** solrconfig.xml with includes, properties and the overlay applied. */
  readonly configSource: XmlElement;
  readonly schemaSource: SchemaSource;
  readonly dataDir: string;
  readonly loadedAt: Date;
}

function locateSchema(files: ConfigDirectory, config: SolrConfig, classicFile: string): Omit<SchemaSource, 'root'> {
  const factory = config.plugins('schemaFactory').at(0);
  const args = paramsOf(factory?.args);
  const isManaged = factory ? factory.className === 'ManagedIndexSchemaFactory' : config.luceneVersion[0] >= 6;
  const managedName = args.get('managedSchemaResourceName', 'managed-schema.xml');
  const managed = [managedName, 'managed-schema.xml', 'managed-schema'];
  const file = (isManaged ? [...managed, classicFile] : [classicFile, ...managed]).find((name) => files.exists(name));
  if (file === undefined) {
    throw badRequest(`The config directory ${files.directory} has no schema: add ${managedName} or ${classicFile}.`);
  }
  if (!isManaged || !args.bool('mutable', true)) return { file };
  return { file, managedFile: managed.includes(file) ? file : managedName };
}

/** Those that `loadDefinition` reads whether or not a file names them. */
export const LOADER_PROPERTIES: readonly string[] = [
  'properties',
  'config',
  'schema',
  'dataDir',
  'solr.core.instanceDir',
];

/** `properties` are those of core.properties, with Solr's implicit `solr.core.*`. */
export function loadDefinition(files: ConfigDirectory, properties: Properties): CoreDefinition {
  const overlay = readJsonObject(files, OVERLAY_FILE);
  const propertiesFile = (properties.properties || 'solrcore.properties').replace(/^conf\//, '');
  const allProperties = {
    ...properties,
    ...(files.exists(propertiesFile) ? parseProperties(files.text(propertiesFile)) : {}),
    ...userProperties(overlay),
  };

  const written = readXml(files, properties.config || 'solrconfig.xml');
  // A <lib> has no effect, so the properties that it names need not be set.
  const children = written.children.map((child) =>
    child.tag === 'lib' ? child : withProperties(child, allProperties),
  );
  const configSource = withOverlay({ ...written, children }, overlay);
  const config = readSolrConfig(configSource, readParamSets(files));
  const notices = configNotices(configSource);

  const dataDir = resolve(properties['solr.core.instanceDir'] ?? '', properties.dataDir || config.dataDir || 'data');

  const location = locateSchema(files, config, properties.schema || 'schema.xml');
  const root = flattenSchema(withProperties(readXml(files, location.file), allProperties));
  const schema = readSchema(root, {
    resources: files,
    dataDir,
    luceneVersion: config.luceneVersion,
    notice: (notice) => notices.push(notice),
  });
  return {
    config,
    schema,
    notices,
    files,
    properties,
    configSource,
    schemaSource: { ...location, root },
    dataDir,
    loadedAt: new Date(),
  };
}
