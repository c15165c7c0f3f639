import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Params } from '../../src/base/params.ts';
import { boundaryFinder } from '../../src/components/highlight/boundaries/types.ts';
import { createCore, schemaXml } from '../support/server.ts';

describe('snippet boundaries', () => {
  // A bar stands at each boundary that Java's BreakIterator finds.
  for (const [type, cut] of [
    ['SENTENCE', 'It rains. |Does it? |yes! |(Mr. |Li said "so.") |Pi is 3.14, e.g. here.\nnot. 4 more'],
    ['SENTENCE', '雨です。|はい！|Two spaces.  |then lower'],
    ['WORD', "It's|  |well-known|:| |$3.50|,| |12%| |東京|タワー|!"],
    ['LINE', 'well-|known |(words) |wrap\n|here'],
    ['CHARACTER', 'e\u0301|\r\n|😀|x'],
  ]) {
    it(`cuts ${JSON.stringify(cut)}`, () => {
      const text = cut.replaceAll('|', '');
      const boundaries = boundaryFinder(type, Params.EMPTY)(text);
      const pieces = [];
      for (let at = 0; at < text.length;) pieces.push(text.slice(at, (at = boundaries.following(at))));
      assert.equal(pieces.join('|'), cut);
    });
  }
});

describe('highlighting random texts', () => {
  // A filter that sees the whole stream takes the field off the path that analyzes each word once.
  const schema = schemaXml(`
    <field name="slow" type="slow"/>
    <copyField source="fast_t" dest="slow"/>
    <fieldType name="slow" class="solr.TextField">
      <analyzer>
        <tokenizer name="standard"/><filter name="lowercase"/><filter name="limitTokenCount" maxTokenCount="999"/>
      </analyzer>
    </fieldType>`);
  const word = fc.constantFrom('ant', 'Ant', 'bee', 'cat', 'été', 'dog.');
  const texts = fc.sample(fc.array(word, { minLength: 1, maxLength: 12 }), { seed: 7, numRuns: 40 });
  const phrase = fc.tuple(
    fc.uniqueArray(word, { minLength: 1, maxLength: 3, selector: (one) => one.toLowerCase() }),
    fc.nat(3),
  );

  it('marks every document that a phrase finds and no other, alike on both paths', async () => {
    const documents = texts.map((words, id) => ({ id, fast_t: words.join(' ') }));
    const core = await createCore({ 'managed-schema.xml': schema }, documents);
    const check = async ([words, slop]) => {
      const q = `fast_t:"${words.join(' ')}"~${slop}`;
      const { highlighting } = await core.select({ q: '*:*', rows: 99, hl: true, 'hl.q': q, 'hl.fl': 'fast_t slow' });
      for (const fields of Object.values(highlighting)) assert.deepEqual(fields.fast_t, fields.slow);
      const marked = Object.keys(highlighting).filter((id) => highlighting[id].slow);
      assert.deepEqual(marked.sort(), (await core.ids({ q })).sort());
    };
    await fc.assert(fc.asyncProperty(phrase, check), { seed: 7, numRuns: 40 });
  });
});
