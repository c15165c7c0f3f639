import { configXml, createCore } from '../support/server.ts';

function argument(name, value) {
  if (Array.isArray(value)) return value.map((one) => argument(name, one)).join('');
  return typeof value === 'object'
    ? `<lst name="${name}">${argumentsXml(value)}</lst>`
    : `<str name="${name}">${value}</str>`;
}

const argumentsXml = (args) =>
  Object.entries(args)
    .map(([name, value]) => argument(name, value))
    .join('');

/** A `<processor>`. A short name gets Solr's usual ending. */
export function processor(name, args = {}) {
  const className = name.endsWith('Factory') ? name : `${name}UpdateProcessorFactory`;
  return `<processor class="solr.${className}">${argumentsXml(args)}</processor>`;
}

export const chain = (attributes, processors) =>
  `<updateRequestProcessorChain ${attributes}>${[processors].flat().join('')}${processor('Run')}</updateRequestProcessorChain>`;

/** A core whose default chain has these processors. */
export const coreWith = (processors) =>
  createCore({ 'solrconfig.xml': configXml(chain('default="true"', processors)) });

/** Indexes documents, and gives all that the core then has. */
export async function indexed(core, documents, params = {}) {
  await core.update(documents, { commit: true, ...params });
  const { docs } = (await core.select({ q: '*:*', sort: 'id asc', rows: 100 })).response;
  for (const doc of docs) delete doc._version_;
  return docs;
}
