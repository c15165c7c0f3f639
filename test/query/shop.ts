import { createCore, schemaXml } from '../support/server.ts';

const analyzed = (name, attributes, queryFilter) => `
  <field name="${name}" type="${name}"/>
  <copyField source="name_t" dest="${name}"/>
  <fieldType name="${name}" class="solr.TextField" ${attributes}>
    <analyzer type="index"><tokenizer name="standard"/><filter name="lowercase"/></analyzer>
    <analyzer type="query"><tokenizer name="standard"/><filter name="lowercase"/>${queryFilter}</analyzer>
  </fieldType>`;
const SYNONYMS = '<filter name="synonymGraph" synonyms="synonyms.txt"/>';

const FILES = {
  'synonyms.txt': 'lamp, lantern\nled, light emitting diode',
  'stop.txt': 'the',
  'managed-schema.xml': schemaXml(`
    ${analyzed('syn', '', SYNONYMS)}
    ${analyzed('syn_phrase', 'autoGeneratePhraseQueries="true" synonymQueryStyle="pick_best"', SYNONYMS)}
    ${analyzed('stop', '', '<filter name="stop" words="stop.txt"/>')}
    <field name="prices" type="payloads"/>
    <fieldType name="payloads" class="solr.TextField">
      <analyzer><tokenizer name="whitespace"/><filter name="delimitedPayload" encoder="float"/></analyzer>
    </fieldType>`),
};

const DOCUMENTS = [
  { id: 'a', name_t: 'red desk lamp', text: 'bright lamp', kind_s: 'lamp', price_f: 20, stock_i: 3, sizes_is: [1, 9] },
  { id: 'b', name_t: 'the blue lantern', kind_s: 'lamp', price_f: 5.5, stock_i: 0, prices: 'eur|4 eur|6 usd|7' },
  { id: 'c', name_t: 'light emitting diode', text: 'red', kind_s: 'part', stock_i: 40, big_l: '9007199254740993' },
  { id: 'd', name_t: 'lamp for a red desk', kind_s: 'desk', price_f: 90, made_dt: '2024-03-01T00:00:00Z' },
];

let shop;

/** A small core that the query tests share, in two segments. */
export function openShop() {
  return (shop ??= createCore(FILES, DOCUMENTS.slice(0, 2)).then(async (core) => {
    await core.update(DOCUMENTS.slice(2));
    return Object.assign(core, {
      parsed: async (params) => (await core.select({ debug: 'query', rows: 0, ...params })).debug.parsedquery_toString,
      found: async (params) => (await core.ids({ q: '*:*', ...params })).join(''),
    });
  }));
}
