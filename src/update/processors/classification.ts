// Gives a document the class of those in the index that are most like it: by nearest neighbours, or by naive Bayes.
import { badRequest } from '../../base/errors.ts';
import { type Params, parseDecimal } from '../../base/params.ts';
import { textOf } from '../../base/value-text.ts';
import type { InputDocument } from '../../base/values.ts';
import { createQueryContext } from '../../query/context.ts';
import { parseQuery } from '../../query/parse-query.ts';
import type { Schema, SchemaField } from '../../schema/model.ts';
import type { DocSet } from '../../search/doc-set.ts';
import { BooleanQuery } from '../../search/queries/boolean-query.ts';
import { MatchAllQuery } from '../../search/queries/fixed-queries.ts';
import { TermQuery } from '../../search/queries/term-query.ts';
import { BoostQuery } from '../../search/queries/wrapper-queries.ts';
import type { Query } from '../../search/query.ts';
import type { Searcher } from '../../search/searcher.ts';
import { topCollector } from '../../search/top-docs.ts';
import { isAtomic } from '../atomic.ts';
import { indexedTerms } from '../lookup.ts';
import { changingDocuments, listOf, type ProcessorFactory } from './model.ts';

/** The terms of one value of an input field. */
interface Evidence {
  readonly field: SchemaField;
  readonly boost: number;
  readonly terms: readonly string[];
}

interface Training {
  readonly searcher: Searcher;
  readonly classField: SchemaField;
  /** The documents to learn from, by the term of their class. */
  readonly classes: ReadonlyMap<string, DocSet>;
  readonly filter: Query | undefined;
}

/** Scores each class that is in question. */
type Classifier = (evidence: readonly Evidence[], training: Training, args: Params) => Map<string, number>;

const MOST_QUERY_TERMS = 25;

/** As MoreLikeThis: a value's most telling terms, each boosted by how much more it tells than the least of them. */
function likenessQuery({ field, boost, terms }: Evidence, searcher: Searcher, args: Params): Query {
  const counts = new Map<string, number>();
  for (const term of terms) counts.set(term, (counts.get(term) ?? 0) + 1);
  const [minTf, minDf] = [args.int('knn.minTf', 1), Math.max(args.int('knn.minDf', 1), 1)];
  const best = [...counts]
    .flatMap(([term, count]) => {
      const { docFreq } = searcher.termStatistics(field.name, term);
      const weight = count * (Math.log((searcher.numDocs + 1) / (docFreq + 1)) + 1);
      return count >= minTf && docFreq >= minDf ? { term, weight } : [];
    })
    .sort((a, b) => b.weight - a.weight)
    .slice(0, MOST_QUERY_TERMS);
  const least = best.at(-1)?.weight ?? 1;
  return BooleanQuery.anyOf(
    best.map(({ term, weight }) => new BoostQuery(new TermQuery(field, term), (boost * weight) / least)),
  );
}

const nearestNeighbours: Classifier = (evidence, { searcher, classes, filter }, args) => {
  const votes = new Map<string, number>();
  if (classes.size === 0) return votes;
  // Having a class scores 1 in Lucene, and the filter scores too, which evens out the votes.
  const query = new BooleanQuery([
    ...[new MatchAllQuery(), ...(filter ? [filter] : [])].map((query) => ({ occur: 'must' as const, query })),
    ...evidence.map((one) => ({ occur: 'should' as const, query: likenessQuery(one, searcher, args) })),
  ]);
  const top = topCollector(searcher, { sort: [], limit: args.int('knn.k', 10), wantsScores: true });
  searcher.search(query, [top], { filter: [...classes.values()].reduce((all, docs) => all.union(docs)) });
  for (const { doc, score } of top.hits()) {
    const leaf = searcher.leafOf(doc);
    for (const [name, docs] of classes)
      if (docs.has(leaf, doc - leaf.base)) votes.set(name, (votes.get(name) ?? 0) + score);
  }
  return votes;
};

/** With add-one smoothing. Each value counts by its mean over its terms, so that a long field does not drown a short one. */
const naiveBayes: Classifier = (evidence, { searcher, classField, classes }) => {
  const classified = searcher.fieldStatistics(classField.name).docCount;
  const scores = new Map(Array.from(classes.keys(), (name) => [name, 0]));
  for (const { field, boost, terms } of evidence) {
    const { sumDocFreq, docCount } = searcher.fieldStatistics(field.name);
    if (terms.length === 0) continue;
    const holders = terms.map((term) => searcher.docSet(new TermQuery(field, term)));
    for (const [name, docs] of classes) {
      const { docFreq } = searcher.termStatistics(classField.name, name);
      const words = (sumDocFreq / Math.max(docCount, 1)) * docFreq + classified;
      const likelihood = holders.reduce((sum, holder) => sum + Math.log((holder.intersect(docs).size + 1) / words), 0);
      scores.set(name, (scores.get(name) ?? 0) + Math.log(docFreq / classified) + (boost * likelihood) / terms.length);
    }
  }
  return scores;
};

const CLASSIFIERS: ReadonlyMap<string, Classifier> = new Map([
  ['knn', nearestNeighbours],
  ['bayes', naiveBayes],
]);

function evidenceOf(document: InputDocument, inputs: readonly string[], schema: Schema): Evidence[] {
  return inputs.flatMap((input) => {
    const [name, boost = '1'] = input.split('^');
    const field = schema.field(name);
    return [...document.fields.keys()]
      .filter((source) => source === name || schema.copyTargets(source).some((target) => target.field.name === name))
      .flatMap((source) => document.values(source))
      .map((value) => ({
        field,
        boost: parseDecimal(boost) ?? 1,
        terms: value === null ? [] : field.type.indexAnalyzer.analyze(textOf(value)).tokens.map(({ text }) => text),
      }));
  });
}

export const classify: ProcessorFactory = (args) => {
  const inputs = listOf(args, 'inputFields');
  if (inputs.length === 0) throw badRequest('inputFields must name the fields to classify by.');
  const className = args.required('classField');
  const classifier = CLASSIFIERS.get(args.get('algorithm', 'knn').toLowerCase());
  if (!classifier) throw badRequest('algorithm must be knn or bayes.');
  const filterText = args.get('knn.filterQuery', '').trim();

  return changingDocuments((document, { updater, params, clock }) => {
    if (document.values(className).length > 0 || isAtomic(document)) return;
    const { schema, config } = updater.changes.indexed;
    const searcher = updater.changes.flushedSearcher();
    const classField = schema.field(className);
    const context = createQueryContext({ schema, config, params, searcher, clock });
    const filter = filterText ? parseQuery(filterText, context).query : undefined;
    const allowed = filter && searcher.cachedDocSet(filter);
    const classes = new Map(
      indexedTerms(searcher, className).map((term) => {
        const docs = searcher.cachedDocSet(new TermQuery(classField, term));
        return [term, allowed ? docs.intersect(allowed) : docs];
      }),
    );
    const scores = classifier(evidenceOf(document, inputs, schema), { searcher, classField, classes, filter }, args);
    for (const [term] of [...scores].sort((a, b) => b[1] - a[1]).slice(0, args.int('predictedClass.maxCount', 1))) {
      document.add(args.get('predictedClassField', className), classField.type.fromTerm(term));
    }
  });
};
