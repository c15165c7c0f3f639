import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { configXml, createCore, schemaXml } from '../support/server.ts';
import { chain, coreWith, indexed, processor } from './chains.ts';

const a = { fieldName: 'a_ss' };

/** A processor, its arguments, a document's fields, and what becomes of them. */
const CHANGES = [
  ['TrimField', { exclude: { fieldRegex: 'b.*' } }, { a_s: ' x\n', b_s: ' y' }, { a_s: 'x', b_s: ' y' }],
  [
    'TruncateField',
    { typeClass: 'solr.TextField', maxLength: 2 },
    { a_t: 'abc', b_s: 'abc' },
    { a_t: 'ab', b_s: 'abc' },
  ],
  ['RemoveBlankField', {}, { a_i: '', a_ss: ['', ' '] }, { a_ss: [' '] }],
  ['HTMLStripField', a, { a_ss: '<b>x</b> &amp; y' }, { a_ss: ['x & y'] }],
  ['RegexReplaceProcessorFactory', { ...a, pattern: '\\d+', replacement: '$' }, { a_ss: 'a12' }, { a_ss: ['a$'] }],
  ['ConcatField', {}, { a_s: ['x', 'y'], a_ss: ['x', 'y'] }, { a_s: 'x, y', a_ss: ['x', 'y'] }],
  ['MaxFieldValue', { typeName: 'int' }, { a_i: [9, 10] }, { a_i: 10 }],
  ['UniqFields', a, { a_ss: ['b', 'a', 'b'] }, { a_ss: ['b', 'a'] }],
  ['IgnoreField', {}, { unknown: 1, a_i: 1 }, { a_i: 1 }],
  ['FieldNameMutating', { pattern: ' ', replacement: '_' }, { 'a i': 1 }, { a_i: 1 }],
  ['CloneField', { pattern: '(.*)_s', replacement: '$1_t' }, { a_s: 'x' }, { a_s: 'x', a_t: 'x' }],
  ['DefaultValue', { fieldName: 'a_i', value: 3 }, {}, { a_i: 3 }],
  ['Template', { field: 'b_s:{a_i}-{none}' }, { a_i: 1 }, { a_i: 1, b_s: '1-' }],
  ['ParseBooleanField', { trueValue: ['oui', 'si'] }, { a_b: 'OUI' }, { a_b: true }],
  ['ParseDoubleField', { locale: 'de_DE' }, { a_d: '1.234,5' }, { a_d: 1234.5 }],
  [
    'ParseLongField',
    { fieldRegex: '._ss' },
    { a_ss: ['1,000'], b_ss: ['1,000', 'x'] },
    { a_ss: ['1000'], b_ss: ['1,000', 'x'] },
  ],
  [
    'ParseDateField',
    { format: ['yyyyMMddHHmm', 'd MMMM yy[ h:mm a][ z]'], locale: 'fr', defaultTimeZone: 'Europe/Paris' },
    { a_dts: ['202001021530', '4 juillet 21', '1 mars 22 12:05 am +02:00'] },
    { a_dts: ['2020-01-02T14:30:00Z', '2021-07-03T22:00:00Z', '2022-02-28T22:05:00Z'] },
  ],
  [
    'URLClassifyProcessorFactory',
    {
      inputField: 'u_s',
      lengthOutputField: 'n_i',
      levelsOutputField: 'l_i',
      toplevelOutputField: 't_i',
      landingpageOutputField: 'p_i',
      canonicalUrlOutputField: 'u_s',
    },
    { u_s: 'http://a.test/x/../y/index.html' },
    { u_s: 'http://a.test/y/', n_i: 26, l_i: 1, t_i: 0, p_i: 1 },
  ],
];

describe('update processors', () => {
  let shared;
  before(async () => {
    const chains = CHANGES.map(([name, args]) => chain(`name="${name}"`, processor(name, args)));
    shared = await createCore({ 'solrconfig.xml': configXml(chains.join('')) });
  });

  for (const [name, , given, expected] of CHANGES) {
    it(`${name} changes a document`, async () => {
      const docs = await indexed(shared, [{ id: '1', ...given }], { 'update.chain': name });
      assert.deepEqual(docs, [{ id: '1', ...expected }]);
    });
  }

  it('parses a day in a date range field as an instant, as Solr does', async () => {
    const core = await createCore({
      'solrconfig.xml': configXml(chain('name="dates"', processor('ParseDateField', { format: ['yyyy-MM-dd'] }))),
      'managed-schema.xml': schemaXml(
        '<fieldType name="span" class="solr.DateRangeField"/><field name="on" type="span"/>',
      ),
    });
    const given = ['2024-03-03', '[2024-03-03 TO 2024-03-03]'].map((on, id) => ({ id: String(id), on }));
    const docs = await indexed(core, given, { 'update.chain': 'dates' });
    assert.deepEqual(
      docs.map(({ on }) => on),
      ['2024-03-03T00:00:00Z', '[2024-03-03 TO 2024-03-03]'],
    );
  });

  it('turns a list of one child into that child where a processor passes over it, as Solr does', async () => {
    const nesting = `<field name="_root_" type="string"/><field name="_nest_path_" type="path"/>
      <fieldType name="path" class="solr.NestPathField"/>`;
    const core = await createCore({
      'solrconfig.xml': configXml(chain('name="blank"', processor('RemoveBlankField'))),
      'managed-schema.xml': schemaXml(nesting),
    });
    const parts = async (params: object): Promise<unknown> => {
      await core.update([{ id: 'lamp', parts: [{ id: 'bulb' }] }], { commit: true, ...params });
      return (await core.select({ q: 'id:lamp', fl: 'id,parts,[child]' })).response.docs[0].parts;
    };
    assert.deepEqual([await parts({}), await parts({ 'update.chain': 'blank' })], [[{ id: 'bulb' }], { id: 'bulb' }]);
  });

  it('runs `processor` before an atomic update is resolved, and `post-processor` after', async () => {
    const trim = '<updateProcessor name="trim" class="solr.TrimFieldUpdateProcessorFactory"/>';
    const core = await createCore({ 'solrconfig.xml': configXml(trim) });
    const update = [{ id: '1', a_s: { set: ' x' } }];
    assert.equal((await indexed(core, update, { processor: 'trim' }))[0].a_s, ' x');
    assert.equal((await indexed(core, update, { 'post-processor': 'trim' }))[0].a_s, 'x');
    const counted = await indexed(core, [{ id: '1', n_i: 2 }], { processor: 'atomic', 'atomic.n_i': 'inc' });
    assert.deepEqual(counted, [{ id: '1', a_s: 'x', n_i: 2 }]);
    assert.match(await core.error(400, '/update', { processor: 'trin' }, { body: update }), /trin.*trim/);
  });

  it('loads a core with a script, and refuses its updates', async () => {
    const core = await coreWith(processor('StatelessScript', { script: 'a.js' }));
    assert.match(await core.error(400, '/update', {}, { body: [{ id: '1' }] }), /solrconfig.xml:\d+.*runs a script/);
  });

  it('deletes duplicates, committed or not, but not what has ceased to be one', async () => {
    const core = await coreWith(processor('Signature', { signatureField: 'sig_s', fields: 'a_s' }));
    const ids = async (pairs) =>
      (
        await indexed(
          core,
          pairs.map(([id, a_s]) => ({ id, a_s })),
        )
      )
        .map(({ id }) => id)
        .join('');
    assert.equal(await ids(['1x', '2x', '3y']), '23');
    assert.equal(await ids(['3z', '4y', '5x']), '345');
  });

  it('reports tolerated errors, also when there are too many', async () => {
    const core = await coreWith(processor('Tolerant'));
    const body = [{ id: '1', n_i: 'x' }, { id: '2' }, { n_i: 1 }];
    const { errors } = (await core.update(body)).responseHeader;
    assert.deepEqual(
      errors.map(({ id }) => id),
      ['1', '(unknown)'],
    );
    assert.deepEqual(await core.ids({ q: '*:*' }), ['2']);
    const { status, json } = await core.send('/update', { maxErrors: 0 }, { body });
    assert.deepEqual([status, json.responseHeader.errors.length], [400, 1]);
  });

  it('keeps a late update from undoing a newer delete', async () => {
    const core = await coreWith(
      processor('DocBasedVersionConstraintsProcessorFactory', { versionField: 'v_l', deleteVersionParam: 'v' }),
    );
    await core.update([{ id: '1', v_l: 9, a_s: 'x' }]);
    assert.deepEqual(await indexed(core, { delete: '1' }, { v: 11 }), [{ id: '1', v_l: 11 }]);
    await core.error(409, '/update', {}, { body: [{ id: '1', v_l: 10 }] });
  });

  it('refuses large documents and optimizes, and skips existing documents', async () => {
    const core = await coreWith([
      processor('IgnoreLargeDocumentProcessorFactory', { limit: 1 }),
      processor('IgnoreCommitOptimize', { ignoreOptimizeOnly: true }),
      processor('SkipExistingDocumentsProcessorFactory'),
    ]);
    await core.error(400, '/update', {}, { body: [{ id: '1', a_t: 'x'.repeat(600) }] });
    await core.error(403, '/update', { optimize: true });
    const body = [
      { id: '1', n_i: 1 },
      { id: '1', n_i: 2 },
      { id: '2', n_i: { inc: 1 } },
    ];
    assert.deepEqual(await indexed(core, body), [{ id: '1', n_i: 1 }]);
  });

  it('deletes expired documents by itself', async () => {
    const args = { expirationFieldName: 'end_dt', ttlFieldName: 'ttl_s', autoDeletePeriodSeconds: 0.1 };
    const core = await coreWith(processor('DocExpiration', args));
    await core.update([{ id: 'gone', ttl_s: '-1SECOND' }, { id: 'stays' }], { commit: true, _ttl_: '+1DAY' });
    while ((await core.ids({ q: '*:*' })).length > 1) await sleep(30);
    assert.deepEqual(await core.ids({ q: 'end_dt:[NOW+23HOURS TO *]' }), ['stays']);
    await core.send('/../admin/cores', { action: 'UNLOAD', core: core.name });
  });

  for (const algorithm of ['knn', 'bayes']) {
    it(`classifies by ${algorithm}`, async () => {
      const core = await coreWith(processor('Classification', { inputFields: 'a_t', classField: 'c_s', algorithm }));
      await core.update([
        { id: '1', a_t: 'flour sugar oven', c_s: 'baking' },
        { id: '2', a_t: 'mast sail harbour', c_s: 'boats' },
      ]);
      const docs = await indexed(core, [
        { id: '3', a_t: 'sail to the harbour for sugar' },
        { id: '4', a_t: 'hot oven' },
      ]);
      assert.deepEqual(
        docs.map(({ c_s }) => c_s),
        ['baking', 'boats', 'boats', 'baking'],
      );
    });
  }

  it('detects languages, and maps fields to them', async () => {
    const settings = {
      'langid.fl': 'a_t',
      'langid.langField': 'lang_s',
      'langid.allowlist': 'en,de',
      'langid.fallback': 'other',
    };
    const mapping = { 'langid.map': true, 'langid.map.pattern': '(.*)_t', 'langid.map.replace': '$1_{lang}_t' };
    const core = await coreWith(processor('LangDetectLanguageIdentifier', { defaults: { ...settings, ...mapping } }));
    const [de, fr] = ['Morgen fahren wir mit dem Zug in die Berge', 'Demain nous irons à la montagne en train'];
    assert.deepEqual(
      await indexed(core, [
        { id: '1', a_t: de },
        { id: '2', a_t: fr },
        { id: '3', a_t: de, lang_s: 'en' },
      ]),
      [
        { id: '1', lang_s: 'de', a_de_t: de },
        { id: '2', lang_s: 'other', a_other_t: fr },
        { id: '3', lang_s: 'en', a_en_t: de },
      ],
    );
    await core.error(400, '/update', { 'langid.map.pattern': '(a+)+b' }, { body: [{ id: '4' }] });
  });
});

describe('the update handler', () => {
  it('finishes an optimize before the next command of the body', async () => {
    const core = await createCore({}, [{ id: '1' }]);
    await core.update([{ id: '2' }]);
    await core.update('{"optimize": {}, "add": {"doc": {"id": "3"}}}', {});
    assert.deepEqual(await core.ids({ q: '*:*' }), ['1', '2']);
    assert.equal((await core.get('/get', { id: '3' })).doc.id, '3');
  });

  it('heeds the parameters inside a javabin body', async () => {
    const core = await createCore();
    const params = ['commit', 'true', 'processor', 'template', 'template.field', 'a_s:x'];
    const text = (word) => [0x20 + word.length, ...Buffer.from(word)];
    const document = [0x10, 1, 8, 0x3f, 0x80, 0, 0, ...text('id'), ...text('1')];
    const body = Uint8Array.from([
      2,
      0xc2,
      ...text('params'),
      0xc3,
      ...params.flatMap(text),
      ...text('docs'),
      0x81,
      ...document,
    ]);
    await core.get('/update', {}, { body, type: 'application/javabin' });
    assert.deepEqual(await core.ids({ q: 'a_s:x' }), ['1']);
  });

  it('reads the format of an old handler class, whatever the content type', async () => {
    const core = await createCore({
      'solrconfig.xml': configXml('<requestHandler name="/csv" class="solr.CSVRequestHandler"/>'),
    });
    await core.get('/csv', { commit: true }, { body: 'id\n1\n', type: 'text/plain' });
    assert.deepEqual(await core.ids({ q: '*:*' }), ['1']);
  });
});
