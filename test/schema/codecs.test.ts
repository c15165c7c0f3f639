import assert from 'node:assert/strict';
import fc from 'fast-check';
import { compareTerms } from '../../src/base/term-order.ts';
import { narrowInteger } from '../../src/base/values.ts';
import { schemaWith } from './support.ts';

const typeOf = (className, attributes = '') =>
  schemaWith(`<fieldType name="t" class="solr.${className}" ${attributes}/>`).types.get('t');
const order = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

describe('field codecs', () => {
  const numbers = {
    TrieLongField: fc.oneof(fc.maxSafeInteger(), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(narrowInteger)),
    TrieDoubleField: fc.double({ noNaN: true }).filter((value) => value !== 0),
    TrieDateField: fc.date({ noInvalidDate: true }),
  };
  for (const [className, values] of Object.entries(numbers)) {
    it(`gives ${className} terms that sort as its values do`, () => {
      const type = typeOf(className);
      const check = (a, b) => {
        assert.equal(order(type.toTerm(a), type.toTerm(b)), order(a, b));
        assert.deepEqual(type.fromTerm(type.toTerm(a)), a);
      };
      fc.assert(fc.property(values, values, check), { seed: 1 });
    });
  }

  it('keeps 64 bits exact, and refuses what does not fit', () => {
    assert.equal(typeOf('LongPointField').parse('9223372036854775807'), 2n ** 63n - 1n);
    assert.throws(() => typeOf('LongPointField').parse('9223372036854775808'), /64 bits/);
    for (const input of ['2147483648', 2 ** 31, '1.5', '', true])
      assert.throws(() => typeOf('IntPointField').parse(input), /Invalid Number/);
  });

  for (const locale of ['en', 'de-u-co-phonebk', 'sv', 'cs', 'es', 'tr', 'ru']) {
    it(`makes collation keys that agree with Intl.Collator in ${locale}`, () => {
      const word = fc.string({ unit: fc.constantFrom(...'aAäåcČehHiıñnoöØszZ 1-еёЖ'), maxLength: 5 });
      for (const [strength, sensitivity] of [
        ['primary', 'base'],
        ['tertiary', 'variant'],
      ]) {
        // Where letters stand for others, only their first level is exact.
        if (strength === 'tertiary' && locale === 'de-u-co-phonebk') continue;
        const type = typeOf('ICUCollationField', `locale="${locale}" strength="${strength}"`);
        const { compare } = new Intl.Collator(locale, { sensitivity });
        const agrees = (a, b) => Math.sign(compareTerms(type.toTerm(a), type.toTerm(b))) === Math.sign(compare(a, b));
        fc.assert(fc.property(word, word, agrees), { seed: 1, numRuns: 500 });
      }
    });
  }

  it('reads both pre-analyzed formats', () => {
    const tokens = (type, text) =>
      type.indexAnalyzer.analyze(text).tokens.map((token) => `${token.text}+${token.positionIncrement}`);
    const simple = typeOf('PreAnalyzedField', 'parserImpl="simple"');
    assert.deepEqual(tokens(simple, '1 =A\\=b=one two\\ three,i=3'), ['one+1', 'two three+3']);
    assert.equal(simple.displayStored('1 =A\\=b=one'), 'A=b');
    const json = typeOf('PreAnalyzedField');
    assert.deepEqual(tokens(json, '{"v":"1","tokens":[{"t":"a"},{"t":"b","i":0}]}'), ['a+1', 'b+0']);
    assert.throws(() => json.parse('plain text'), /must be JSON/);
  });
});
