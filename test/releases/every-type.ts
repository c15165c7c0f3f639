// A core with every way of storing a value, and searches that read each of them.
import { schemaXml } from '../support/server.ts';

const analyzer = (filter) => `<analyzer><tokenizer name="whitespace"/>${filter}</analyzer>`;

/** By field: its class, attributes and analyzer; its value in document `n`; and a query that reads its index. */
const FIELDS = {
  long: ['LongPointField', (n) => String(2n ** 62n + BigInt(n)), `long:[* TO ${2n ** 62n + 8n}]`],
  floats: ['FloatPointField" multiValued="true', (n) => [n / 10, -n], 'floats:[0.75 TO 0.95]'],
  double: ['DoublePointField" stored="false', (n) => n / 3, 'double:[3 TO 4]'],
  trie: ['TrieIntField', (n) => `00${n}`, 'trie:9'],
  date: ['DatePointField', (n) => new Date((n - 9) * 86_400_001), 'date:[* TO 1970-01-01T00:00:00Z]'],
  flag: ['BoolField', (n) => n % 20 === 0, 'flag:true'],
  uuid: ['UUIDField', (n) => `00000000-0000-4000-8000-${String(n).padStart(12, '0')}`, 'uuid:*000000000012'],
  bytes: ['BinaryField', (n) => Buffer.of(0, n, 255).toString('base64')],
  words: ['SortableTextField', (n) => `é😀\t"${n}\n`, 'words:é😀 AND n_i:8', analyzer('')],
  payloads: [
    'TextField',
    (n) => `p|${n}.5`,
    '{!frange l=9 u=11}payload(payloads,p)',
    analyzer('<filter name="delimitedPayload" encoder="float"/>'),
  ],
  managed: [
    'TextField',
    (n) => `stopped m${n}`,
    'managed:(stopped m9)',
    analyzer('<filter class="solr.ManagedStopFilterFactory" managed="en"/>'),
  ],
  danish: ['ICUCollationField" locale="da" strength="primary', (n) => ['Ålborg', 'Viborg'][n % 2], 'danish:ålborg'],
  german: ['CollationField" language="de" strength="primary', (n) => ['Töne', 'Zug'][n % 2], 'german:tone'],
  size: ['EnumFieldType" enumsConfig="enums.xml" enumName="size', (n) => 'SML'[n % 3], 'size:[M TO L]'],
  price: ['CurrencyField" currencyConfig="rates.xml', (n) => `${n}.50,USD`, 'price:[8,USD TO 10,USD]'],
  period: ['DateRangeField', (n) => `[${1900 + n} TO ${1902 + n}-06]`, 'period:1910-08'],
  fame: ['RankField', (n) => n + 1, '{!frange l=0.49 u=0.55}query($fame)'],
  point: ['LatLonPointSpatialField', (n) => `${n / 2},${n}`, '{!geofilt sfield=point pt=5,10 d=200}'],
  shape: [
    'RptWithGeometrySpatialField',
    (n) => `POLYGON((${n} 0, ${n + 2} 0, ${n} 2, ${n} 0))`,
    'shape:"Intersects(POINT(10.2 0.3))"',
  ],
  box: ['BBoxField', (n) => `ENVELOPE(${n}, ${n + 2}, 2, 0)`, '{!field f=box}Contains(ENVELOPE(10.2, 10.4, 1, 0.5))'],
  vector: ['DenseVectorField" vectorDimension="2', (n) => [n, 0.5], '{!knn f=vector topK=3}[10,0]'],
  small: [
    'DenseVectorField" vectorDimension="2" vectorEncoding="BYTE',
    (n) => [n - 100, 1],
    '{!knn f=small topK=3}[-90,1]',
  ],
};

const declarations = Object.entries(FIELDS).map(
  ([name, [type, , , inside = '']]) =>
    `<fieldType name="a_${name}" class="solr.${type}">${inside}</fieldType><field name="${name}" type="a_${name}"/>`,
);

export const FILES = {
  'managed-schema.xml': schemaXml(`${declarations.join('')}
    <field name="_root_" type="string" stored="false"/>
    <fieldType name="path" class="solr.NestPathField"/><field name="_nest_path_" type="path"/>`),
  'rates.xml': '<currencyConfig><rates><rate from="USD" to="JPY" rate="100"/></rates></currencyConfig>',
  'enums.xml': '<enumsConfig><enum name="size"><value>S</value><value>M</value><value>L</value></enum></enumsConfig>',
};

export const documents = (from, to) =>
  Array.from({ length: to - from }, (_, i) => from + i).map((n) => ({
    id: `d${n}`,
    n_i: n,
    text: `halo ring w${n} ${'ice '.repeat(n % 50 === 0 ? 400 : n % 4)}`,
    colour_s: ['red', 'green', 'blue'][n % 3],
    ...Object.fromEntries(Object.entries(FIELDS).map(([name, [, valueOf]]) => [name, valueOf(n)])),
    ...(n % 50 === 0 && { parts: [{ id: `d${n}/part`, kind_s: 'part' }] }),
  }));

/** Questions for the core at `base`. Their answers have no scores, which a fix may change. */
export function questions(base) {
  const select = (params, part = 'response') => ({
    path: `${base}/select`,
    params: { q: '*:*', fl: 'id', sort: 'n_i asc', rows: 5, ...params },
    part,
  });
  const facets = { facet: true, 'facet.field': ['colour_s', 'size', 'flag'] };
  return [
    ...Object.values(FIELDS).flatMap(([, , q]) =>
      q ? select({ q, fame: '{!rank f=fame function=satu pivot=10}' }) : [],
    ),
    select({ q: 'n_i:(7 50 140 150 151)', fl: '*,[child]' }),
    select({ q: '"ring w9" OR "w10 ice ice"' }),
    select({ q: '{!parent which="n_i:*"}kind_s:part' }),
    select({ q: 'n_i:*', sort: 'danish desc,size desc,words asc' }),
    select(facets, 'facet_counts.facet_fields'),
  ];
}
