import assert from 'node:assert/strict';
import { configXml, createCore, schemaXml } from '../support/server.ts';

const SCHEMA = schemaXml(`
  <field name="vectors" type="text" termVectors="true" termPositions="true" termOffsets="true"/>
  <field name="page" type="html"/>
  <copyField source="body_t" dest="vectors"/>
  <fieldType name="html" class="solr.TextField">
    <analyzer><charFilter name="htmlStrip"/><tokenizer name="standard"/><filter name="porterStem"/></analyzer>
  </fieldType>`);

const CONFIG = configXml(`
  <searchComponent name="highlight" class="solr.HighlightComponent">
    <highlighting>
      <encoder name="html" class="solr.highlight.HtmlEncoder"/>
      <fragmenter name="clauses" class="solr.highlight.RegexFragmenter">
        <lst name="defaults"><int name="hl.fragsize">30</int><str name="hl.regex.pattern">[^.]+</str></lst>
      </fragmenter>
      <fragListBuilder name="single" class="solr.highlight.SingleFragListBuilder"/>
      <fragmentsBuilder name="coloured" class="solr.highlight.ScoreOrderFragmentsBuilder">
        <lst name="defaults"><str name="hl.tag.pre">[, {</str><str name="hl.tag.post">],}</str></lst>
      </fragmentsBuilder>
      <boundaryScanner name="sentences" class="solr.highlight.BreakIteratorBoundaryScanner">
        <lst name="defaults"><str name="hl.bs.type">SENTENCE</str></lst>
      </boundaryScanner>
    </highlighting>
  </searchComponent>
  <searchComponent name="old" class="solr.HighlightComponent">
    <highlighting class="org.apache.solr.highlight.PostingsSolrHighlighter"/>
  </searchComponent>
  <requestHandler name="/old" class="solr.SearchHandler">
    <arr name="components"><str>query</str><str>old</str></arr>
  </requestHandler>`);

const OWL = {
  id: 'owl',
  title_t: 'Owls & <mice>',
  body_t: 'A barn owl hunts at dusk. Mice hide in the barn. Nothing else stirs. The owl finds the mice anyway.',
  text: ['Silent wings', 'Sharp ears', 'Soft wings'],
  page: '<p>Owls <b>hunting</b> voles</p>',
  kind_s: 'bird',
};

describe('highlighting', () => {
  let core;
  before(async () => (core = await createCore({ 'managed-schema.xml': SCHEMA, 'solrconfig.xml': CONFIG }, [OWL])));

  const request = (q, params) => ({ q: '*:*', df: 'body_t', hl: true, 'hl.q': q, 'hl.fl': 'body_t', ...params });
  const fields = async (q, params = {}, path = '/select') =>
    (await core.get(path, request(q, params))).highlighting.owl;
  const snippets = async (q, params = {}) => Object.values(await fields(q, params)).flat();
  const marked = async (q, params = {}) => {
    const [text = ''] = await snippets(q, { 'hl.fragsize': 0, ...params });
    return Array.from(text.matchAll(/<em>(.*?)<\/em>/g), (match) => match[1]);
  };

  describe('unified', () => {
    it('prefers the passage with most distinct terms, and lists several in order of text', async () => {
      const best = 'The <em>owl</em> finds the <em>mice</em> anyway.';
      assert.deepEqual(await snippets('owl mice', { 'hl.fragsize': 1 }), [best]);
      assert.deepEqual(await snippets('owl', { 'hl.fragsize': 1, 'hl.snippets': 2 }), [
        'A barn <em>owl</em> hunts at dusk. ',
        'The <em>owl</em> finds the mice anyway.',
      ]);
    });

    it('cuts at words or at a separator', async () => {
      assert.deepEqual(await snippets('dusk', { 'hl.bs.type': 'WORD', 'hl.fragsize': 12 }), [
        'at <em>dusk</em>. Mice ',
      ]);
      const params = { 'hl.bs.type': 'SEPARATOR', 'hl.bs.separator': '.', 'hl.fragsize': 1 };
      assert.deepEqual(await snippets('stirs', params), [' Nothing else <em>stirs</em>.']);
    });

    it('looks for a separator from its own place, as Lucene does', async () => {
      const params = { 'hl.bs.type': 'SEPARATOR', 'hl.bs.separator': ' ', 'hl.fragsize': 2, 'hl.fragAlignRatio': 0.5 };
      assert.deepEqual(await snippets('at', params), ['<em>at</em> dusk. ']);
    });

    it('gives whole values whatever the size', async () => {
      assert.deepEqual(await snippets('text:ears', { 'hl.fl': 'text', 'hl.bs.type': 'WHOLE' }), [
        'Sharp <em>ears</em>',
      ]);
    });

    it('is alone in heeding hl.queryFieldPattern', async () => {
      const params = { 'hl.queryFieldPattern': 'title*' };
      assert.deepEqual(await marked('dusk', params), []);
      assert.deepEqual(await marked('dusk', { ...params, 'hl.method': 'original' }), ['dusk']);
    });

    it('marks phrases as a whole, word by word, or anywhere', async () => {
      assert.deepEqual(await marked('"barn owl"'), ['barn owl']);
      assert.deepEqual(await marked('"owl dusk"~2'), ['owl hunts at dusk']);
      assert.deepEqual(await marked('"barn owl"', { 'hl.weightMatches': false }), ['barn', 'owl']);
      assert.deepEqual(await marked('"barn owl"', { 'hl.usePhraseHighlighter': false }), [
        'barn',
        'owl',
        'barn',
        'owl',
      ]);
    });

    it('marks patterns, fuzzy terms and spans', async () => {
      assert.deepEqual(await marked('hun* d?sk /st.rs/ fnids~1'), ['hunts', 'dusk', 'stirs', 'finds']);
      assert.deepEqual(await marked('hun* dusk', { 'hl.highlightMultiTerm': false }), ['dusk']);
      assert.deepEqual(await marked('{!complexphrase}"owl fi*"'), ['owl', 'finds']);
    });

    it('marks only the clauses that match, and asks the index about other fields', async () => {
      assert.deepEqual(await marked('dusk (+barn +weasel)'), ['dusk']);
      assert.deepEqual(await marked('+dusk +kind_s:bird', { 'hl.requireFieldMatch': true }), ['dusk']);
      assert.deepEqual(await marked('+dusk +kind_s:fish', { 'hl.requireFieldMatch': true }), []);
      assert.deepEqual(await marked('title_t:dusk text:hide', { 'hl.queryFieldPattern': 'ti*' }), ['dusk']);
    });

    it('escapes text but not tags, and keeps offsets through char filters', async () => {
      const params = { 'hl.fl': 'title_t', 'hl.encoder': 'html', 'f.title_t.hl.tag.pre': '<em class="a">' };
      assert.deepEqual(await snippets('mice', params), ['Owls &amp; &lt;<em class="a">mice</em>&gt;']);
      assert.deepEqual(await snippets('page:vole', { 'hl.fl': 'page' }), ['<p>Owls <b>hunting</b> <em>voles</em></p>']);
    });

    it('summarizes a field without matches only on request, and reads no further than told', async () => {
      assert.deepEqual(await fields('anyway', { 'hl.maxAnalyzedChars': 50 }), {});
      assert.deepEqual(await snippets('weasel', { 'hl.defaultSummary': true, 'hl.fragsize': 1 }), [
        'A barn owl hunts at dusk. ',
      ]);
    });

    it('expands globs, and falls back on the fields that the query searches', async () => {
      assert.deepEqual(Object.keys(await fields('mice', { 'hl.fl': '*_t' })).sort(), ['body_t', 'title_t']);
      const dismax = { q: 'mice', defType: 'dismax', qf: 'title_t', 'hl.fl': '' };
      assert.deepEqual(Object.keys(await fields('', dismax)), ['title_t']);
    });

    it('takes the postings highlighter’s defaults from a config that names it', async () => {
      assert.deepEqual(await fields('owl', { 'hl.snippets': 2, 'hl.fl': 'body_t,title_t' }, '/old'), {
        body_t: ['A barn <em>owl</em> hunts at dusk. ... The <em>owl</em> finds the mice anyway.'],
        title_t: ['Owls & <mice>'],
      });
    });
  });

  describe('original', () => {
    const original = (q, params) => snippets(q, { 'hl.method': 'original', ...params });

    it('ranks fragments by boost, and merges neighbours on request', async () => {
      const params = { 'hl.fragsize': 20, 'hl.snippets': 2 };
      assert.deepEqual(await original('hunts hide^2', params), [
        ' dusk. Mice <em>hide</em> in the',
        'A barn owl <em>hunts</em> at',
      ]);
      assert.deepEqual(await original('hunts hide', { ...params, 'hl.mergeContiguous': true }), [
        'A barn owl <em>hunts</em> at dusk. Mice <em>hide</em> in the',
      ]);
    });

    it('uses a declared fragmenter and encoder', async () => {
      assert.deepEqual(await original('hunts', { 'hl.fragmenter': 'clauses' }), ['A barn owl <em>hunts</em> at dusk']);
      assert.deepEqual(await original('owls', { 'hl.fl': 'title_t', 'hl.encoder': 'html' }), [
        '<em>Owls</em> &amp; &lt;mice&gt;',
      ]);
    });

    it('keeps all values, or stops early', async () => {
      const params = { 'hl.fl': 'text', 'hl.snippets': 5 };
      assert.deepEqual(await original('ears', { ...params, 'hl.preserveMulti': true }), [
        'Silent wings',
        'Sharp <em>ears</em>',
        'Soft wings',
      ]);
      assert.deepEqual(await original('wings', { ...params, 'hl.maxMultiValuedToMatch': 1 }), [
        'Silent <em>wings</em>',
      ]);
    });

    it('falls back on an alternate field', async () => {
      const params = { 'hl.alternateField': 'text', 'hl.maxAlternateFieldLength': 15 };
      assert.deepEqual(await original('ears', params), ['Sharp <em>ears</em>']);
      assert.deepEqual(await original('weasel', params), ['Silent wings', 'Sha']);
    });
  });

  describe('fastVector', () => {
    const vector = (q, params) => snippets(q, { 'hl.method': 'fastVector', 'hl.fl': 'vectors', ...params });

    it('centres a fragment on the match and widens it to a boundary', async () => {
      assert.deepEqual(await vector('"else stirs"', { 'hl.fragsize': 18 }), ['Nothing <em>else stirs</em>. The']);
      assert.deepEqual(await vector('"else stirs"', { 'hl.fragsize': 18, 'hl.boundaryScanner': 'sentences' }), [
        'Nothing <em>else stirs</em>. The owl finds the mice anyway. ',
      ]);
    });

    it('gives each part of the query its own tags', async () => {
      const [text] = await vector('"barn owl" dusk', {
        'hl.fragmentsBuilder': 'coloured',
        'hl.fragListBuilder': 'single',
      });
      assert.equal(text, OWL.body_t.replace('barn owl', '[$&]').replace('dusk', '{$&}'));
    });
  });

  it("prefers a fuzzy term's own spelling in the original method", async () => {
    assert.match((await snippets('hide~2', { 'hl.method': 'original', 'hl.fragsize': 5 }))[0], /<em>hide/);
  });

  it("widens a fastVector fragment to the end of the text's last word", async () => {
    const params = { 'hl.method': 'fastVector', 'hl.fl': 'vectors', 'hl.fragsize': 24 };
    const other = await createCore({ 'managed-schema.xml': SCHEMA }, [{ id: 'a', body_t: 'Compost and healthy soil' }]);
    const { highlighting } = await other.select(request('and', { ...params, 'hl.fragsize': 20 }));
    assert.deepEqual(highlighting.a.vectors, ['Compost <em>and</em> healthy soil']);
  });

  it('needs no plugin where nothing matches', async () => {
    const params = { q: 'id:none', 'hl.method': 'original', 'hl.fragmenter': 'regex' };
    assert.deepEqual((await core.select(request('owl', params))).highlighting, {});
  });

  for (const [params, message] of [
    [{ 'hl.method': 'best' }, /hl.method must be one of unified/],
    [{ 'hl.bs.type': 'PAGE' }, /hl.bs.type must be one of SENTENCE/],
    [{ 'hl.bs.type': 'SEPARATOR', 'hl.bs.separator': '--' }, /one character/],
    [{ 'hl.fragAlignRatio': 2 }, /between 0 and 1/],
    [{ 'hl.method': 'original', 'hl.fragmenter': 'regex' }, /Unknown fragmenter "regex"/],
    [{ 'hl.method': 'fastVector', 'hl.fl': 'vectors', 'hl.fragsize': 5 }, /at least 18/],
  ]) {
    it(`refuses ${JSON.stringify(params)}`, async () =>
      assert.match(await core.error(400, '/select', request('owl', params)), message));
  }
});
