import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { writeBundledConfigset } from '../../src/config/bundled-configsets.ts';
import { ConfigDirectory } from '../../src/config/config-directory.ts';
import { formatProperties, parseProperties } from '../../src/config/properties.ts';
import { findCores } from '../../src/core/core-location.ts';
import { loadDefinition } from '../../src/schema/core-definition.ts';
import { configXml, schemaXml, temporaryDirectory, writeConfigset } from '../support/server.ts';
import { define, schemaWith } from './support.ts';

const XI = 'xmlns:xi="http://www.w3.org/2001/XInclude"';
const handler = (name, defaults) =>
  `<requestHandler name="${name}" class="solr.SearchHandler"><lst name="defaults">${defaults}</lst></requestHandler>`;

describe('loading a configset', () => {
  let directory;
  beforeEach(() => (directory = temporaryDirectory()));
  afterEach(() => rmSync(directory, { recursive: true }));

  for (const name of ['example', '_default']) {
    it(`supports all of the bundled ${name}`, () => {
      writeBundledConfigset(name, directory);
      assert.deepEqual(loadDefinition(new ConfigDirectory(directory), {}).notices, []);
    });
  }

  it('builds the same definition from recorded files, whatever is on disk by then', () => {
    writeConfigset(directory);
    const files = new ConfigDirectory(join(directory, 'conf'));
    loadDefinition(files, {});
    writeConfigset(directory, { 'managed-schema.xml': 'broken', 'configoverlay.json': 'broken' });
    assert.equal(loadDefinition(new ConfigDirectory(files.directory, files.recorded()), {}).schema.name, 'test');
  });

  it('reads back any properties that it writes', () => {
    const text = fc.string({ unit: fc.constantFrom(...'a =:#!\\\n\té😀') });
    const roundTrips = (key, value) =>
      assert.deepEqual(parseProperties(formatProperties({ [key]: value })), { [key]: value });
    fc.assert(fc.property(text, text, roundTrips), { seed: 1 });
    assert.deepEqual(parseProperties('# note\r\na : one \\\r\n   two\r\nb'), { a: 'one two', b: '' });
  });

  it('fills placeholders, and names one that has no value', () => {
    const defaults = '<str name="a">${a}</str><str name="b">${b:x}</str><str name="c">${c:x:y} $${d}</str>';
    const files = { 'solrconfig.xml': configXml(handler('/h', defaults)), 'solrcore.properties': 'b=file' };
    const { entries } = define(files, { a: 'core' }).config.handlers.get('/h').defaults;
    assert.deepEqual([...entries.values()].flat(), ['core', 'file', 'x:y ${d}']);
    assert.throws(() => define(files), /solrconfig.xml:\d+: str "a": The property "a" has no value/);
  });

  it('follows entities and includes, and knows the file and line of what they bring', () => {
    const doctype = '<!DOCTYPE config [<!ENTITY more SYSTEM "parts/more.xml"><!ENTITY rows "7">]>';
    const { config } = define({
      'solrconfig.xml': doctype + configXml(`&more;<xi:include ${XI} href="absent.xml"><xi:fallback/></xi:include>`),
      'parts/more.xml': `<!-- &unknown; -->\n${handler('/a', '<int name="rows">&rows;</int>')}<xi:include ${XI} href="b.xml"/>`,
      'parts/b.xml': handler('/b', '<str name="q"><![CDATA[a && <b>]]> &#233;</str>'),
    });
    const { defaults, file, line } = config.handlers.get('/a');
    assert.deepEqual([defaults.get('rows'), file, line], ['7', 'parts/more.xml', 2]);
    assert.equal(config.handlers.get('/b').defaults.get('q'), 'a && <b> é');
  });

  it('refuses includes that leave the directory or go in a circle', () => {
    const including = (href) => () => define({ 'solrconfig.xml': configXml(`<xi:include ${XI} href="${href}"/>`) });
    for (const href of ['../other.xml', '/other.xml', 'file:other.xml'])
      assert.throws(including(href), /outside the config directory/);
    assert.throws(including('solrconfig.xml'), /in a circle/);
  });

  it('merges initParams under declared handlers and over implicit ones', () => {
    const shared = `<initParams path="/select,/get,/update/**">
      <lst name="defaults"><str name="df">shared</str><bool name="omitHeader">false</bool></lst></initParams>`;
    const { handlers } = define({ 'solrconfig.xml': configXml(shared) }).config;
    const dfOf = (name) => handlers.get(name).defaults.get('df');
    assert.deepEqual(['/select', '/update', '/update/json/docs', '/terms'].map(dfOf), [
      'text',
      'shared',
      'shared',
      undefined,
    ]);
    assert.equal(handlers.get('/get').defaults.get('omitHeader'), 'false');
  });

  it('takes defaults from the schema version', () => {
    const fieldIn = (version) =>
      define({ 'managed-schema.xml': schemaXml().replace('1.7', version) }).schema.field('a_s');
    const flags = (version) =>
      ['multiValued', 'omitNorms', 'useDocValuesAsStored', 'docValues'].filter((name) => fieldIn(version)[name]);
    assert.deepEqual(['1.0', '1.4', '1.5', '1.7'].map(flags), [
      ['multiValued'],
      [],
      ['omitNorms'],
      ['omitNorms', 'useDocValuesAsStored', 'docValues'],
    ]);
  });

  it('prefers the longest dynamic field, and fills patterns in copy rules', () => {
    const schema = schemaWith(
      '<dynamicField name="count_*" type="int"/><copyField source="*_t" dest="*_s" maxChars="3"/>',
    );
    assert.equal(schema.field('count_s').type.kind, 'int');
    assert.deepEqual(
      schema.copyTargets('a_t').map(({ field, maxChars }) => [field.name, maxChars]),
      [['a_s', 3]],
    );
  });

  it('says where a mistake is and what was meant', () => {
    assert.throws(
      () => schemaWith('<field name="a" type="strng"/>'),
      /managed-schema.xml:\d+: field "a".*Did you mean "string"/,
    );
    assert.throws(() => schemaWith('<copyField source="text" dest="txet"/>'), /Did you mean "text"/);
    assert.throws(() => schemaWith('<field name="a">'), /managed-schema.xml:\d+: not well-formed/);
  });

  it('warns of an unknown class, and fails only when it is used', () => {
    const { schema, notices } = define({
      'managed-schema.xml': schemaXml('<fieldType name="odd" class="org.example.Odd"/>'),
    });
    assert.deepEqual(
      notices.map(({ kind }) => kind),
      ['unsupported'],
    );
    assert.throws(() => schema.types.get('odd').parse('x'), /org.example.Odd/);
  });

  it('finds the cores that an old solr.xml lists', () => {
    writeFileSync(
      join(directory, 'solr.xml'),
      '<solr><cores><core name="a" instanceDir="one"><property name="p" value="1"/></core></cores></solr>',
    );
    assert.deepEqual(findCores(directory), [
      { home: directory, instanceDir: join(directory, 'one'), properties: { name: 'a', p: '1' } },
    ]);
  });

  it('is reported on by sundog check', () => {
    writeConfigset(directory, {
      'solrconfig.xml': configXml('<lib dir="${unset}"/>\n<requestHandler name="/x" class="org.example.X"/>'),
    });
    const { status, stdout } = spawnSync('bin/sundog', ['check', directory], { encoding: 'utf8' });
    assert.equal(status, 1);
    assert.match(stdout, /Ignored.*\n {2}solrconfig.xml:8: <lib>/);
    assert.match(stdout, /Missing.*\n {2}solrconfig.xml:9: The class org.example.X/);
  });
});
