// Picks the terms that tell most about a text, and makes a query of them.
import { inHashOrder } from '../../base/hash-order.ts';
import type { Params } from '../../base/params.ts';
import type { SchemaField } from '../../schema/model.ts';
import { fieldTokens, indexedTexts } from '../../search/field-tokens.ts';
import { BooleanQuery } from '../../search/queries/boolean-query.ts';
import { TermQuery } from '../../search/queries/term-query.ts';
import { BoostQuery } from '../../search/queries/wrapper-queries.ts';
import type { Query } from '../../search/query.ts';
import type { FieldBoosts } from '../dismax/field-lists.ts';
import type { QueryContext } from '../model.ts';
import { highestScoring } from './tie-order.ts';

const { fround } = Math;

export interface InterestingTerm {
  readonly field: SchemaField;
  readonly term: string;
  readonly boost: number;
}

export interface LikenessOptions {
  readonly fields: readonly SchemaField[];
  readonly fieldBoosts: FieldBoosts;
  /** Holds `mintf`, `mindf` and the other thresholds, each with `prefix` in front. */
  readonly params: Params;
  readonly prefix: string;
}

export class Likeness {
  constructor(
    private readonly context: QueryContext,
    private readonly options: LikenessOptions,
  ) {}

  /** As in Solr, a field tells nothing unless it is stored or has term vectors. */
  ofDocument(doc: number): InterestingTerm[] {
    const { searcher, schema } = this.context;
    return this.#choose((field) => {
      const texts = field.stored || field.termVectors ? indexedTexts(searcher, schema, doc, field) : [];
      return this.#frequencies(field, texts, field.termVectors);
    });
  }

  ofText(text: string): InterestingTerm[] {
    return this.#choose((field) => this.#frequencies(field, [text], false));
  }

  #setting(name: string, fallback: number): number {
    return this.options.params.int(this.options.prefix + name, fallback);
  }

  #frequencies(field: SchemaField, texts: readonly string[], isVector: boolean): Map<string, number> {
    const most = isVector ? Infinity : this.#setting('maxntp', 5000);
    const shortest = this.#setting('minwl', 0);
    const longest = this.#setting('maxwl', 0);
    const terms = texts.flatMap((text) => fieldTokens(field, [text]).slice(0, most)).map(({ text }) => text);
    const frequencies = new Map<string, number>();
    for (const term of isVector ? terms.sort() : terms) {
      if (term.length < shortest || (longest > 0 && term.length > longest)) continue;
      frequencies.set(term, (frequencies.get(term) ?? 0) + 1);
    }
    return frequencies;
  }

  /** The least interesting comes first. */
  #choose(frequenciesOf: (field: SchemaField) => Map<string, number>): InterestingTerm[] {
    const { searcher } = this.context;
    const { fields, fieldBoosts, params, prefix } = this.options;
    const leastFrequency = this.#setting('mintf', 2);
    const leastDocs = Math.max(1, this.#setting('mindf', 5));
    const percent = params.int(`${prefix}maxdfpct`);
    const mostDocs = percent === undefined ? this.#setting('maxdf', Infinity) : (percent * searcher.maxDoc) / 100;
    // Lucene adds fields in a way that puts the later first in a bucket.
    const candidates = inHashOrder(new Map(fields.toReversed().map((field) => [field.name, field]))).flatMap(
      ([name, field]) => {
        const { docCount } = searcher.fieldStatistics(name);
        return inHashOrder(frequenciesOf(field)).flatMap(([term, frequency]) => {
          if (frequency < leastFrequency) return [];
          const { docFreq } = searcher.termStatistics(name, term);
          if (docFreq < leastDocs || docFreq > mostDocs) return [];
          return [{ field, term, score: fround(frequency * fround(Math.log((docCount + 1) / (docFreq + 1)) + 1)) }];
        });
      },
    );
    const chosen = highestScoring(candidates, this.#setting('maxqt', 25));
    const isBoosted = params.bool(`${prefix}boost`, false);
    return chosen.map(({ field, term, score }) => ({
      field,
      term,
      boost: fround((isBoosted ? fround(score / chosen[0].score) : 1) * (fieldBoosts.get(field.name) ?? 1)),
    }));
  }
}

/** Matches the documents with any of the terms, but not those of `source`. */
export function likeQuery(terms: readonly InterestingTerm[], source?: Query): Query {
  const isBoosted = terms.some(({ boost }) => boost !== 1);
  const query = BooleanQuery.anyOf(
    terms.map(({ field, term, boost }) => {
      const plain = new TermQuery(field, term);
      return isBoosted ? new BoostQuery(plain, boost) : plain;
    }),
  );
  if (!source) return query;
  return new BooleanQuery([
    { occur: 'must', query },
    { occur: 'mustNot', query: source },
  ]);
}
