import { badRequest } from '../../base/errors.ts';
import { formatFloat } from '../../base/value-text.ts';
import type { SchemaField } from '../../schema/model.ts';
import type { DocBlock } from '../doc-block.ts';
import { match, noMatch } from '../explanation.ts';
import type { Leaf } from '../leaf.ts';
import { BooleanQuery } from '../queries/boolean-query.ts';
import { explainFrequency, FoundTerm, normsOf, scoringOf } from '../queries/scored-terms.ts';
import { TermQuery } from '../queries/term-query.ts';
import { cacheKeyOf, Query, type Weight } from '../query.ts';
import { VerifyingScorer } from '../scorers/wrappers.ts';
import type { Searcher } from '../searcher.ts';
import { NO_NORM } from '../similarity/similarity.ts';
import { formatPattern, type Span, type SpanPattern, type SpanReader, spanReader, termsOf } from './spans.ts';

const DOCS_BETWEEN_CHECKS = 256;

/** Matches at least the documents that the pattern does, without reading positions. */
function candidatesOf(field: SchemaField, pattern: SpanPattern): Query {
  if (pattern.kind === 'term') return new TermQuery(field, pattern.term);
  if ('include' in pattern) return candidatesOf(field, pattern.include);
  const occur = pattern.kind === 'or' ? 'should' : 'must';
  return new BooleanQuery(pattern.clauses.map((clause) => ({ occur, query: candidatesOf(field, clause) })));
}

const frequencyOf = (spans: readonly Span[]): number =>
  spans.reduce((sum, { width }) => Math.fround(sum + 1 / (1 + width)), 0);

/** Turns the similarity's score for a document's spans into the query's. */
export type SpanRescorer = (doc: number, spans: readonly Span[], score: number) => number;

export class SpanQuery extends Query {
  constructor(
    readonly field: SchemaField,
    readonly pattern: SpanPattern,
  ) {
    super();
  }

  protected reader(leaf: Leaf, find: (term: string) => FoundTerm): SpanReader {
    if (leaf.segment.terms(this.field.name)?.entry.hasPositions === false) {
      throw badRequest(`Field ${this.field.name} was indexed without positions, so it cannot match ${this}.`);
    }
    return spanReader(this.pattern, (term) => find(term).postings(leaf));
  }

  protected rescorer?(leaf: Leaf): SpanRescorer;

  weight(searcher: Searcher, boost: number, needsScores: boolean): Weight {
    const { field, pattern } = this;
    const found = new Map([...new Set(termsOf(pattern))].map((term) => [term, new FoundTerm(searcher, field, term)]));
    const find = (term: string): FoundTerm => found.get(term) ?? new FoundTerm(searcher, field, term);
    const statistics = [...found.values()].map((term) => term.statistics);
    const scoring = needsScores ? scoringOf(searcher, field, boost, statistics) : undefined;
    const candidates = candidatesOf(field, pattern).weight(searcher, 1, false);
    const verifier = (leaf: Leaf): ((block: DocBlock) => void) => {
      const read = this.reader(leaf, find);
      const norms = scoring && normsOf(leaf, field);
      const rescore = scoring && this.rescorer?.(leaf);
      return (block) => {
        const { docs, scores, size } = block;
        block.size = 0;
        for (let i = 0; i < size; i++) {
          if (i % DOCS_BETWEEN_CHECKS === 0) searcher.deadline.check();
          const doc = docs[i];
          const spans = read(doc);
          if (spans.length === 0) continue;
          const score = scoring?.score(frequencyOf(spans), norms?.[doc] ?? NO_NORM) ?? 0;
          docs[block.size] = doc;
          scores[block.size++] = rescore?.(doc, spans, score) ?? score;
        }
      };
    };
    return {
      scorer(leaf) {
        const scorer = candidates.scorer(leaf);
        return scorer && new VerifyingScorer(scorer, verifier(leaf));
      },
      explain: (leaf, doc) => {
        const spans = this.reader(leaf, find)(doc);
        if (spans.length === 0) return noMatch('no matching term');
        if (!scoring) return match(boost, `${this}`);
        const frequency = frequencyOf(spans);
        const own = explainFrequency(
          this,
          scoring,
          match(frequency, `phraseFreq=${formatFloat(frequency)}`),
          leaf,
          doc,
        );
        const score = this.rescorer?.(leaf)(doc, spans, own.value);
        return score === undefined ? own : match(score, `${this}, computed from the payloads of:`, [own]);
      },
    };
  }

  override cacheKey(): string | undefined {
    return cacheKeyOf(['spans', this.field.name, JSON.stringify(this.pattern)]);
  }

  override children(): readonly Query[] {
    return termsOf(this.pattern).map((term) => new TermQuery(this.field, term));
  }

  toString(): string {
    return formatPattern(this.field.name, this.pattern);
  }
}
