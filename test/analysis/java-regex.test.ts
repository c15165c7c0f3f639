import assert from 'node:assert/strict';
import { JavaPattern } from '../../src/base/java-regex.ts';

const REPLACEMENTS = [
  ['\\p{Punct}+', '-', 'a.,b¿', 'a-b¿'],
  ['a(?i)b(?-i:c)', 'x', 'aBc ABc aBC', 'x ABc aBC'],
  ['(?iu)é', 'e', 'É', 'e'],
  ['[a-z&&[^aeiou]]+', '', 'halo', 'ao'],
  ['[^\\w\\-]+', '_', 'a-b, c', 'a-b_c'],
  ['[]&~]', '', 'a]&~', 'a'],
  ['\\Q.*\\E', '!', 'a.*b', 'a!b'],
  ['a*+a', 'x', 'aaa', 'aaa'],
  ['(?>a+)(b)\\1', '$1', 'aabb', 'b'],
  ['(?<word>\\w+) (\\d)', '$2${word}\\$$10', 'sun 1', '1sun$sun0'],
  ['\\p{InCombiningDiacriticalMarks}|\\p{IsGreek}', '', 'e\u0301λ', 'e'],
  ['\\bé', 'E', 'éé é', 'Eé E'],
  ['(?x) a \\  b # comment', 'c', 'a b', 'c'],
  ['(?m)^a$', 'b', 'a\na', 'b\nb'],
  ['\\x{1F600}\\u0041\\0101\\h', '', '😀AA\u00a0', ''],
];

describe('Java regular expressions', () => {
  for (const [source, replacement, text, expected] of REPLACEMENTS) {
    it(source, () => {
      const pattern = new JavaPattern(source);
      assert.equal(pattern.replace(text, pattern.replacer(replacement)), expected);
    });
  }

  it('tells a whole match from a partial one', () => {
    assert.deepEqual(
      ['ab', 'abc'].map((text) => new JavaPattern('a|ab').matches(text)),
      [true, false],
    );
  });

  it('explains bad patterns and replacements', () => {
    for (const source of ['(', ')', '[a', '*', '\\y', 'a\\', '\\p{Nothing}'])
      assert.throws(() => new JavaPattern(source), { status: 400 });
    assert.throws(() => new JavaPattern('a').replacer('$1'), /refers to a group/);
  });
});
