import assert from 'node:assert/strict';
import fc from 'fast-check';
import otherParser from 'lucene-query-parser';
import { requiredMatches } from '../../src/query/dismax/min-should-match.ts';
import { parseSyntax } from '../../src/query/syntax/parse-syntax.ts';
import { compileRegexp } from '../../src/search/patterns/regexp-syntax.ts';
import { createCore } from '../support/server.ts';
import { openShop } from './shop.ts';

const SEEDED = { seed: 7, numRuns: 150 };
const textOf = (characters, constraints) => fc.string({ unit: fc.constantFrom(...characters), ...constraints });

describe('query syntax', () => {
  it('finds the same fields, terms and operators as lucene-query-parser', () => {
    const word = textOf('xyz', { minLength: 1 });
    const { query } = fc.letrec((tie) => ({
      term: fc
        .tuple(
          fc.constantFrom('', 'f:', 'g:'),
          fc.oneof(
            word,
            word.map((one) => `"${one} q"`),
          ),
        )
        .map((parts) => parts.join('')),
      operand: fc.oneof(
        { maxDepth: 3 },
        tie('term'),
        tie('query').map((inner) => `(${inner})`),
      ),
      query: fc.tuple(tie('operand'), fc.constantFrom('AND', 'OR'), tie('operand')).map((parts) => parts.join(' ')),
    }));
    const ours = ({ clauses }) =>
      clauses.flatMap(({ conjunction, field = '<implicit>', node }) => [
        ...(conjunction ? [conjunction] : []),
        node.kind === 'group' ? ours(node) : `${field}:${node.text ?? node.words[0]}`,
      ]);
    const theirs = (node) =>
      node.left ? [theirs(node.left), node.operator, theirs(node.right)] : `${node.field}:${node.term}`;
    fc.assert(
      fc.property(query, (text) =>
        assert.deepEqual(ours(parseSyntax(text, true)).flat(Infinity), theirs(otherParser.parse(text)).flat(Infinity)),
      ),
      SEEDED,
    );
  });

  it('lets edismax answer whatever is typed', async () => {
    const shop = await openShop();
    const typed = textOf([...'a +-!():^[]{}~*?"\\/&|', 'AND', 'OR', 'text:', ' TO '], { maxLength: 8 });
    await fc.assert(
      fc.asyncProperty(typed, async (q) => {
        const { status, text } = await shop.send('/select', { q, defType: 'edismax', qf: 'text stock_i', pf: 'text' });
        assert.equal(status, 200, text);
      }),
      { ...SEEDED, numRuns: 300 },
    );
  });

  it('works mm out', () => {
    const required = (spec) => [1, 2, 3, 4, 10].map((optional) => requiredMatches(optional, spec));
    assert.deepEqual(required('3'), [1, 2, 3, 3, 3]);
    assert.deepEqual(required('-25%'), [1, 2, 3, 3, 8]);
    assert.deepEqual(required(' 2 < -1 5<75% '), [1, 2, 2, 3, 7]);
  });
});

describe('patterns', () => {
  it("match the terms that JavaScript's regular expressions match", async () => {
    const terms = fc.sample(textOf('abc😀', { minLength: 1, maxLength: 5 }), { seed: 1, numRuns: 400 });
    const core = await createCore(
      {},
      [...new Set(terms)].map((id) => ({ id })),
    );
    const all = await core.ids({ q: '*:*' });
    const agrees = async (q, source) =>
      assert.deepEqual(
        await core.ids({ q }),
        all.filter((id) => new RegExp(`^(${source})$`, 'u').test(id)),
      );
    const atom = fc.constantFrom('a', 'b', '😀', '.', '[^a]', '[b-c]', '(a|bc)');
    const piece = fc.tuple(atom, fc.constantFrom('', '', '*', '+', '?', '{1,2}')).map((parts) => parts.join(''));
    const regexp = fc.array(piece, { minLength: 1, maxLength: 4 }).map((pieces) => pieces.join(''));
    await fc.assert(
      fc.asyncProperty(regexp, (source) => agrees(`id:/${source}/`, source)),
      SEEDED,
    );
    await fc.assert(
      fc.asyncProperty(textOf('ab😀*?', { minLength: 1, maxLength: 5 }), (pattern) =>
        agrees(`id:${pattern}`, pattern.replaceAll('?', '.').replaceAll('*', '.*')),
      ),
      SEEDED,
    );
  });

  it("have Lucene's own operators", () => {
    const matching = (pattern, terms) => terms.filter((term) => compileRegexp(pattern).matches(term));
    assert.deepEqual(matching('a@&~(.*z)', ['ab', 'az', 'b']), ['ab']);
    assert.deepEqual(matching('v<7-112>', ['v6', 'v7', 'v007', 'v99', 'v112', 'v113']), ['v7', 'v007', 'v99', 'v112']);
    assert.deepEqual(matching('<07-12>', ['7', '07', '12']), ['07', '12']);
    assert.deepEqual(matching('"a.b"\\d|#', ['a.b1', 'axb1', '']), ['a.b1']);
  });

  it('do not backtrack', () => {
    assert.equal(compileRegexp('(a*)*(a|aa)+b').matches('a'.repeat(50_000)), false);
  });
});
