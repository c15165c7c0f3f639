import { ConfigDirectory } from '../../src/config/config-directory.ts';
import { loadDefinition } from '../../src/schema/core-definition.ts';
import { configXml, schemaXml } from '../support/server.ts';

/** Loads a configset that is only in memory. `files` add to or replace solrconfig.xml and managed-schema.xml. */
export function define(files = {}, properties = {}) {
  const all = { 'solrconfig.xml': configXml(), 'managed-schema.xml': schemaXml(), ...files };
  const recorded = Object.entries(all).map(([name, text]) => [name, text === null ? null : Buffer.from(text)]);
  return loadDefinition(new ConfigDirectory('/no/such/directory', new Map(recorded)), properties);
}

export const schemaWith = (declarations, files = {}) =>
  define({ 'managed-schema.xml': schemaXml(declarations), ...files }).schema;
