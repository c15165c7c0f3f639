import { join } from 'node:path';
import { configXml, createCore, sharedServer } from '../support/server.ts';

export const IMPORT_HANDLER = `<requestHandler name="/dataimport" class="org.apache.solr.handler.dataimport.DataImportHandler">
  <lst name="defaults"><str name="config">data-config.xml</str></lst></requestHandler>`;

export const dataConfig = (sources, entities) => `<dataConfig>${sources}<document>${entities}</document></dataConfig>`;

/** A core with `/dataimport`. `run` waits for an import and gives its messages; `documents` gives all, by id. */
export async function importingCore(config, files = {}, documents = []) {
  const core = await createCore(
    { 'solrconfig.xml': configXml(IMPORT_HANDLER), 'data-config.xml': config, ...files },
    documents,
  );
  return Object.assign(core, {
    conf: join((await sharedServer()).home, core.name, 'conf'),
    run: async (command = 'full-import', params = {}) =>
      (await core.get('/dataimport', { command, synchronous: true, ...params })).statusMessages,
    documents: async () =>
      (await core.select({ q: '*:*', sort: 'id asc', fl: 'id,*_s,*_ss,*_t,*_l,*_d,*_dt,*_b', rows: 100 })).response
        .docs,
  });
}
