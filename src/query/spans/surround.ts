// Proximity search. As in Solr, the words are not analyzed.
import { badRequest } from '../../base/errors.ts';
import type { SchemaField } from '../../schema/model.ts';
import { BooleanQuery, type Occur } from '../../search/queries/boolean-query.ts';
import { TermQuery } from '../../search/queries/term-query.ts';
import { WildcardQuery } from '../../search/queries/wildcard-query.ts';
import type { Query } from '../../search/query.ts';
import { SpanQuery } from '../../search/spans/span-query.ts';
import { spanNear, spanOr, type SpanPattern, spanTerm } from '../../search/spans/spans.ts';
import { withBoost } from '../boolean.ts';
import { LimitError } from '../limits.ts';
import type { ParserRequest, QueryContext } from '../model.ts';
import { expandTerms } from './expand-terms.ts';
import { parseSurroundSyntax, type SurroundNode } from './surround-syntax.ts';

const DEFAULT_MAX_BASIC_QUERIES = 1000;

class SurroundBuilder {
  #termCount = 0;

  constructor(
    private readonly context: QueryContext,
    private readonly maxTerms: number,
  ) {}

  query(node: SurroundNode, name: string | undefined): Query {
    switch (node.kind) {
      case 'fields':
        return BooleanQuery.anyOf(node.names.map((one) => this.query(node.node, one)));
      case 'boost':
        return withBoost(this.query(node.node, name), node.boost);
      case 'or':
      case 'and':
      case 'not': {
        const occurAt = (i: number): Occur =>
          node.kind === 'or' ? 'should' : node.kind === 'not' && i > 0 ? 'mustNot' : 'must';
        return new BooleanQuery(node.operands.map((one, i) => ({ occur: occurAt(i), query: this.query(one, name) })));
      }
      default: {
        if (name === undefined) throw badRequest('The query names no field. Write field:value, or set df.');
        const field = this.context.schema.field(name);
        if ('operands' in node) return new SpanQuery(field, this.#pattern(node, field));
        return BooleanQuery.anyOf(this.#terms(node, field).map((term) => new TermQuery(field, term)));
      }
    }
  }

  #pattern(node: SurroundNode, field: SchemaField): SpanPattern {
    if (node.kind === 'boost') return this.#pattern(node.node, field);
    if (node.kind === 'term' || node.kind === 'wildcard') return spanOr(this.#terms(node, field).map(spanTerm));
    if (node.kind === 'fields' || node.kind === 'and' || node.kind === 'not') {
      throw badRequest('The operands of W and N can hold words, OR, W and N, but no AND, NOT or field name.');
    }
    const clauses = node.operands.map((operand) => this.#pattern(operand, field));
    return node.kind === 'or' ? spanOr(clauses) : spanNear(clauses, node.distance - 1, node.kind === 'w');
  }

  #terms(node: { text: string } | { pattern: string }, field: SchemaField): string[] {
    const check = (count: number): void => {
      if (this.#termCount + count <= this.maxTerms) return;
      throw new LimitError(`The query stands for too many terms: maxBasicQueries is ${this.maxTerms}.`);
    };
    const terms =
      'text' in node ? [node.text] : expandTerms(new WildcardQuery(field, node.pattern), this.context.searcher, check);
    check(Math.max(terms.length, 1));
    this.#termCount += Math.max(terms.length, 1);
    return terms;
  }
}

export function parseSurround({ text, params, context }: ParserRequest): Query | undefined {
  if (!text) return undefined;
  const builder = new SurroundBuilder(context, params.int('maxBasicQueries', DEFAULT_MAX_BASIC_QUERIES));
  return builder.query(parseSurroundSyntax(text), params.get('df') ?? context.schema.defaultSearchField);
}
