// Seeded documents and requests, for comparing a cluster with one node.
import fc from 'fast-check';
import { configXml, schemaXml } from '../support/server.ts';

export const FILES = {
  'managed-schema.xml': schemaXml(`
    <field name="_root_" type="string" stored="false"/>
    <fieldType name="vector" class="solr.DenseVectorField" vectorDimension="2"/>
    <field name="vector" type="vector"/>`),
  'solrconfig.xml': configXml(`
    <searchComponent name="spellcheck" class="solr.SpellCheckComponent">
      <lst name="spellchecker"><str name="classname">solr.DirectSolrSpellChecker</str><str name="field">text</str></lst>
    </searchComponent>
    <searchComponent name="suggest" class="solr.SuggestComponent">
      <lst name="suggester"><str name="name">default</str><str name="lookupImpl">WFSTLookupFactory</str>
      <str name="field">text</str><str name="suggestAnalyzerFieldType">text</str><str name="buildOnCommit">true</str></lst>
      <lst name="suggester"><str name="name">buckets</str><str name="lookupImpl">FSTLookupFactory</str>
      <str name="field">text</str></lst>
    </searchComponent>
    <searchComponent name="clustering" class="org.apache.solr.handler.clustering.ClusteringComponent">
      <lst name="engine"><str name="name">stc</str><str name="clustering.algorithm">STC</str><str name="clustering.fields">text</str></lst>
    </searchComponent>
    <requestHandler name="/help" class="solr.SearchHandler">
      <lst name="defaults"><str name="df">text</str></lst>
      <arr name="last-components"><str>spellcheck</str><str>suggest</str><str>clustering</str></arr>
    </requestHandler>`),
};

const WORDS = 'halo frost prism cloud glare arc pillar crystal winter parhelion'.split(' ');
const word = fc.constantFrom(...WORDS);

export function documents(count, seed) {
  const document = fc.record({
    text: fc.array(word, { minLength: 1, maxLength: 12 }).map((words) => words.join(' ')),
    kind_s: word,
    tags_ss: fc.uniqueArray(word, { minLength: 1, maxLength: 3 }),
    size_i: fc.nat(50),
  });
  return fc
    .sample(document, { numRuns: count, seed })
    .map((one, i) => ({ id: `d${i}`, vector: [i, (i * i) % 89], ...one }));
}

const query = fc.oneof(
  word,
  fc.constant('*:*'),
  fc.tuple(word, fc.constantFrom(' ', ' AND ', ' -'), word).map((parts) => parts.join('')),
  fc.tuple(word, word).map(([a, b]) => `"${a} ${b}"~1`),
  word.map((one) => `{!edismax qf="text kind_s^2" bf=size_i}${one}`),
  word.map((one) => `{!join from=kind_s to=tags_ss}${one}`),
);

const feature = fc.oneof(
  fc.record({ start: fc.nat(30), fq: fc.nat(40).map((n) => `size_i:[${n} TO *]`) }),
  fc.record({
    facet: fc.constant(true),
    'facet.field': fc.constantFrom('kind_s', 'tags_ss'),
    'facet.limit': fc.nat(4),
  }),
  fc.constant({ facet: true, 'facet.pivot': 'kind_s,size_i', 'facet.limit': 2 }),
  fc.constant({
    'json.facet': '{k:{type:terms,field:tags_ss,limit:3,sort:"s desc",facet:{s:"sum(size_i)",u:"unique(kind_s)"}}}',
  }),
  fc.constant({ stats: true, 'stats.field': '{!min=true max=true sum=true countDistinct=true}size_i' }),
  fc.constant({ group: true, 'group.field': 'kind_s', 'group.ngroups': true, 'group.limit': 2 }),
  fc.constant({ hl: true, 'hl.fl': 'text' }),
  fc.constant({ cursorMark: '*' }),
);

/** Ties are broken by id, since shards order documents otherwise than one index does. */
export function searches(count, seed) {
  const sort = fc.constantFrom('score desc,id asc', 'size_i asc,id desc');
  return fc
    .sample(fc.tuple(query, sort, feature), { numRuns: count, seed })
    .map(([q, sort, rest]) => ({ q, sort, fl: 'id,score,size_i', omitHeader: true, ...rest }));
}
