// Valid input, damaged at random, must be answered or refused: never a fault, never a hang.
// FUZZ_RUNS and FUZZ_SEED make a longer or a different run.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { createCore } from '../support/server.ts';

const RUN = { numRuns: Number(process.env.FUZZ_RUNS ?? 80), seed: Number(process.env.FUZZ_SEED ?? 1) };

const ODD_TOKENS = [
  ...'(){}[]"\'\\/*?~^:=$!+-,.<>&#\n\t\0 ',
  ...[
    '-1',
    '0',
    '2147483647',
    '99999999999999999999',
    '1e999',
    'NaN',
    '0.5',
    'null',
    'true',
    '__proto__',
    'constructor',
  ],
  ...['id', 'text', 'n_i', 'k_ss', 'at_dt', 'absent', 'score', 'NOW', '$q', '${q}', '{!', '[]', '{}', '""', 'é', '😀'],
];

const QUERIES = [
  'text:(red OR "blue sky"~2)^2 AND -k_ss:a* n_i:[1 TO 5} at_dt:[NOW/DAY-1YEAR TO *]',
  'text:/r[a-e]{1,2}d+/ bleu~1 k_ss:? filter(n_i:3)^=2 _query_:"{!term f=id}1" _val_:"sum(n_i,1)"',
  "{!edismax qf='text^2 k_ss' pf=text ps=1 mm='2<50%' tie=0.1 bf=log(n_i) boost=n_i}red +sky",
  '{!dismax qf=text mm=1 bq=n_i:2 v=$other}',
  '{!bool must=$other should="{!prefix f=k_ss}a" filter="{!frange l=0 u=9}n_i"}',
  '{!terms f=n_i separator=, method=termsFilter}1,2',
  '{!join from=k_ss to=k_ss score=max}{!boost b=n_i}red',
  '{!complexphrase inOrder=false}text:"r* (sky blue)"~3',
  '{!surround}3w(red, 2n(sky*, blue))',
  '{!simple}red + (sky | -"blue sky"~1) r*',
  '{!graph from=id to=k_ss maxDepth=2}id:1',
  '{!mlt qf=text mintf=1 mindf=1}1',
  '{!collapse field=n_i sort="id asc" nullPolicy=expand}',
];
const FUNCTIONS = [
  'sum(product(n_i,2.5),div(1,n_i),pow(2,3),map(n_i,0,1,2,3),scale(n_i,0,1))',
  'if(and(exists(n_i),gt(n_i,2)),def(x_l,4),strdist(concat(id,"y"),"a",edit))',
  'recip(ms(NOW/HOUR,at_dt),3e-11,1,1)',
  "max(query($other,0),termfreq(text,'red'),docfreq(text,red),field(n_is,min),ord(id))",
  'dist(2,n_i,n_i,0,0)',
  'strdist(id,"a",ngram,2)',
];
const REQUESTS = [
  '{"query":{"bool":{"must":[{"lucene":{"query":"red","df":"text"}}],"must_not":"id:2"}},"filter":[{"#t":"n_i:1"}],"limit":2,"offset":0,"sort":"id asc","fields":["id"],"params":{"a":1}}',
  '{"query":"*:*","facet":{"a":{"type":"terms","field":"k_ss","limit":2,"offset":0,"sort":{"x":"desc"},"domain":{"filter":"red"},"facet":{"x":"avg(n_i)","p":"percentile(n_i,50)"}}}}',
  '{"query":"*:*","facet":{"r":{"type":"range","field":"n_i","start":0,"end":9,"gap":3,"other":"all"},"q":{"type":"query","q":"red"}}}',
];
const JSON_UPDATES = [
  '[{"id":"a","n_i":1,"x_f":0.5,"x_l":7,"x_b":true,"k_ss":["a","b"],"at_dt":"2020-01-02T03:04:05Z","_version_":0}]',
  '{"add":{"doc":{"id":"a","n_i":{"inc":1},"k_ss":{"add":["c"],"removeregex":"a.*"}},"overwrite":true},"delete":{"query":"id:b"},"delete":["c",{"id":"d"}]}',
];
const XML_UPDATES = [
  '<update><add overwrite="true"><doc><field name="id">a&amp;</field><field name="n_i" update="set">1</field></doc></add><delete><id>b</id></delete></update>',
];
const CSV_UPDATES = ['id,n_i,k_ss,at_dt\r\na,1,"x,""y""",2020-01-02T03:04:05Z\nb,,\\z,\n'];
/** Parameters, then an iterator of one document with a string and a list of numbers, then a delete by query. */
const JAVABIN_UPDATE = Buffer.from(
  '\x02\xc3\xe0\x26params\xc0\xe0\x24docs\x0e\x10\x02\x08\x3f\x80\0\0\xe0\x22id\x21a\xe0\x24n_is\x82\x41\x06\0\0\x01\0\x0f\xe0\x26delByQ\x81\x24id:b',
  'latin1',
);

/** One of the lists, with up to three items replaced, dropped or added. */
function damaged(lists, odd) {
  const item = fc.oneof(odd, fc.constantFrom(...lists.flat()));
  const edit = fc.tuple(fc.noBias(fc.nat(9999)), fc.constantFrom(1, 1, 1, 0, 2), fc.array(item, { maxLength: 1 }));
  return fc
    .tuple(fc.constantFrom(...lists), fc.array(edit, { minLength: 1, maxLength: 3 }))
    .map(([list, edits]) =>
      edits.reduce((so, [at, drop, items]) => so.toSpliced(at % so.length, drop, ...items), list),
    );
}

const damagedText = (texts) =>
  damaged(
    texts.map((text) => text.match(/\w+|[^]/g)),
    fc.constantFrom(...ODD_TOKENS),
  ).map((tokens) => tokens.join(''));
const damagedBytes = ([bytes]) => damaged([[...bytes]], fc.nat(255)).map((list) => Buffer.from(list));

describe('damaged input', () => {
  let core;
  before(async () => {
    const at_dt = '2020-01-02T03:04:05Z';
    core = await createCore(
      {},
      [1, 2, 3].map((n_i) => ({ id: `${n_i}`, n_i, at_dt, text: 'red blue sky', k_ss: ['a', '2'] })),
    );
  });
  const search = (params) => core.send('/select', { other: 'red', ...params });
  const post = (path, type) => (body) => core.send(path, { wt: 'json' }, { body, type });

  for (const [name, valid, damage, send] of [
    [
      'queries and local parameters',
      QUERIES,
      damagedText,
      (q) => search(q.includes('collapse') ? { q: 'red', fq: q } : { q, debug: 'all' }),
    ],
    ['functions', FUNCTIONS, damagedText, (text) => search({ q: `{!func}${text}`, fl: `id,x:${text}` })],
    [
      'sorts and field lists',
      ['n_i desc,abs(n_i) asc|id,k_*,a:n_i,[value v=1 t=int],[explain]'],
      damagedText,
      (text) => search({ q: 'red', sort: text.split('|')[0], fl: text.split('|').at(-1) }),
    ],
    ['JSON requests', REQUESTS, damagedText, post('/select', 'application/json')],
    ['JSON updates', JSON_UPDATES, damagedText, post('/update', 'application/json')],
    ['XML updates', XML_UPDATES, damagedText, post('/update', 'application/xml')],
    ['CSV updates', CSV_UPDATES, damagedText, post('/update', 'text/csv')],
    ['javabin updates', [JAVABIN_UPDATE], damagedBytes, post('/update', 'application/javabin')],
  ]) {
    it(`causes no fault in ${name}`, async () => {
      for (const input of valid) {
        const { status, text } = await send(input);
        assert.equal(status, 200, text);
      }
      const isNoFault = async (input) => {
        const { status, text } = await send(input);
        assert.ok(status < 500, text);
      };
      await fc.assert(fc.asyncProperty(damage(valid), isNoFault), RUN);
    });
  }
});
