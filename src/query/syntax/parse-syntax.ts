import type { SolrError } from '../../base/errors.ts';
import { checkDepth } from '../limits.ts';
import { syntaxError } from '../text-scanner.ts';
import { RANGE, removeEscapes, type SyntaxToken, tokenize, type TokenKind } from './lexer.ts';
import type { Clause, Group, Leaf, SyntaxNode } from './tree.ts';

const DEFAULT_EDITS = 2;
/** A word in front of one of these is not part of a run of plain words. */
const BINDS_TO_WORD: ReadonlySet<TokenKind> = new Set([':', '*', 'slop', 'boost', 'AND', 'OR']);

function rangeOf(image: string): Leaf {
  RANGE.lastIndex = 0;
  const [lower, upper] = (RANGE.exec(image) ?? []).slice(1).map((bound) => {
    if (bound === '*') return undefined;
    return removeEscapes(bound.length > 2 && bound.startsWith('"') && bound.endsWith('"') ? bound.slice(1, -1) : bound);
  });
  return { kind: 'range', lower, upper, includesLower: image.startsWith('['), includesUpper: image.endsWith(']') };
}

class SyntaxParser {
  readonly #tokens: readonly SyntaxToken[];
  #at = 0;

  constructor(
    private readonly text: string,
    private readonly splitsOnWhitespace: boolean,
  ) {
    this.#tokens = tokenize(text);
  }

  /** The clauses up to the closing token, which is consumed. */
  group(closer: ')' | 'end', depth: number): Group {
    checkDepth(depth);
    const clauses: Clause[] = [];
    do {
      if (clauses.length > 0 && this.#kind() === 'end') throw this.#unexpected('")"');
      clauses.push(this.#wordRun() ?? this.#clause(clauses.length === 0, depth));
    } while (!this.#accept(closer));
    return { kind: 'group', clauses };
  }

  #kind(ahead: number = 0): TokenKind | undefined {
    return this.#tokens[this.#at + ahead]?.kind;
  }

  #accept(kind: TokenKind): SyntaxToken | undefined {
    return this.#kind() === kind ? this.#tokens[this.#at++] : undefined;
  }

  #unexpected(expected: string): SolrError {
    const { kind, image, offset } = this.#tokens[this.#at];
    const found = kind === 'end' ? 'the query ends' : `found "${image}". Quote or escape it to search for it`;
    return syntaxError(this.text, offset, `expected ${expected}, but ${found}.`);
  }

  #wordRun(): Clause | undefined {
    if (this.splitsOnWhitespace) return undefined;
    let length = 0;
    while (this.#kind(length) === 'word' && !BINDS_TO_WORD.has(this.#kind(length + 1) ?? 'end')) length++;
    if (length < 2) return undefined;
    const words = this.#tokens.slice(this.#at, (this.#at += length)).map(({ image }) => removeEscapes(image));
    return { node: { kind: 'words', words } };
  }

  #clause(isFirst: boolean, depth: number): Clause {
    const conjunction = isFirst ? undefined : this.#accept('AND') ? 'AND' : this.#accept('OR') ? 'OR' : undefined;
    const modifier = this.#accept('+') ? '+' : (this.#accept('-') ?? this.#accept('NOT')) ? '-' : undefined;
    let field: string | undefined;
    if ((this.#kind() === 'word' || this.#kind() === '*') && this.#kind(1) === ':') {
      field = removeEscapes(this.#tokens[this.#at].image);
      this.#at += 2;
    }
    const compound = this.#compound(depth);
    if (compound) return { conjunction, modifier, field, node: compound, boost: this.#boost() };

    const start = this.#at++;
    const earlyBoost = this.#boost();
    const slop = this.#accept('slop');
    const boost = earlyBoost ?? this.#boost();
    return { conjunction, modifier, field, node: this.#term(start, slop), boost };
  }

  #boost(): Clause['boost'] {
    const image = this.#accept('boost')?.image;
    if (image === undefined) return undefined;
    const isConstant = image[1] === '=';
    return { value: Math.fround(Number(image.slice(isConstant ? 2 : 1))), isConstant };
  }

  #compound(depth: number): SyntaxNode | undefined {
    if (this.#accept('(')) return this.group(')', depth + 1);
    if (this.#accept('filter(')) return { kind: 'filter', group: this.group(')', depth + 1) };
    const range = this.#accept('range');
    if (range) return rangeOf(range.image);
    const nested = this.#accept('localParams');
    return nested && { kind: 'nested', text: nested.image };
  }

  #term(index: number, slop: SyntaxToken | undefined): Leaf {
    const { kind, image } = this.#tokens[index];
    const amount = slop && slop.image.length > 1 ? Number(slop.image.slice(1)) : undefined;
    switch (kind) {
      case 'quoted':
        return { kind: 'phrase', text: removeEscapes(image.slice(1, -1)), slop: amount && Math.trunc(amount) };
      case '*':
      case 'wildcard':
        return { kind: 'wildcard', pattern: image };
      case 'prefix':
        return { kind: 'prefix', text: removeEscapes(image.slice(0, -1)) };
      case 'regexp':
        return { kind: 'regexp', pattern: image.slice(1, -1) };
      case 'word':
      case 'operatorAsWord':
        if (!slop) return { kind: 'words', words: [removeEscapes(image)] };
        if (amount !== undefined && amount > 1 && !Number.isInteger(amount)) {
          throw syntaxError(this.text, slop.offset, 'an edit distance must be a whole number.');
        }
        return { kind: 'fuzzy', text: removeEscapes(image), similarity: amount ?? DEFAULT_EDITS };
      default:
        this.#at = index;
        throw this.#unexpected('a term, a phrase, a range or "("');
    }
  }
}

/** Reads the standard query syntax. A syntax error is a 400 that gives its position. */
export function parseSyntax(text: string, splitsOnWhitespace: boolean): Group {
  return new SyntaxParser(text, splitsOnWhitespace).group('end', 0);
}
