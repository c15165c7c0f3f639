// From one document's labels to those of many.
import { dotProduct, vectorAt } from '../../mining/embeddings/vectors.ts';
import type { Features } from '../features/features.ts';
import {
  choice,
  flag,
  integer,
  limit,
  NOT_NEGATIVE,
  number,
  optional,
  ratio,
  text,
  threads,
} from '../request/properties.ts';
import type { Task } from '../tasks.ts';
import { remembering } from './label-filters.ts';
import { define, type Families, type Label, type LabelTest, link, type TypesOf } from './model.ts';
import { cut, heaviestFirst, tieResolution, topMass } from './weights.ts';

type Collector = Families['labelCollector'];

const FILTERS = { labelFilter: link('labelFilter'), labelListFilter: link('labelListFilter', 'truncatedPhrases') };
/** More neighbours than this say nothing more about a document. */
const MOST_NEAREST_LABELS = 200;

/** A document's labels with their numbers and counts. */
function counted(
  features: Features,
  doc: number,
  fields: readonly string[],
  accepts: LabelTest,
  least: number,
): (Label & { id: number })[] {
  const { labels } = features.vocabulary;
  const found = Array.from(features.labelsOf(doc, fields), ([id, count]) => ({
    id,
    label: labels[id],
    weight: count,
    count,
  }));
  return found.filter(({ label, count }) => count >= least && accepts(label));
}

export const LABEL_COLLECTORS: TypesOf<'labelCollector'> = {
  allFromContentFields: define(
    { fields: link('contentFields'), labelFilter: link('labelFilter'), labelFilterTargetFieldName: optional(text()) },
    ({ fields, labelFilter, labelFilterTargetFieldName: target }, { collection }): Collector => {
      const names = [...fields.keys()].map((name) => collection.shownField(name).name);
      return (doc, most) => {
        const judged = target === undefined ? undefined : collection.values(doc, target);
        const values = names.flatMap((name) =>
          collection
            .values(doc, name)
            .filter((_, i, own) => i < (judged ?? own).length && labelFilter((judged ?? own)[i])),
        );
        return [...new Set(values)].slice(0, most).map((label) => ({ label, weight: 1 }));
      };
    },
  ),
  allFromFeatureFields: define(
    { ...FILTERS, fields: link('featureFields'), minOccurrences: integer(0) },
    (settings, { features }): Collector => {
      const accepts = remembering(settings.labelFilter);
      return (doc, most) =>
        settings
          .labelListFilter(heaviestFirst(counted(features, doc, settings.fields, accepts, settings.minOccurrences)))
          .slice(0, most);
    },
  ),
  topEmbeddingNearestNeighbors: define(
    { ...FILTERS, failIfEmbeddingsNotAvailable: flag(true) },
    (settings, { features }): Collector => {
      features.has('document', settings.failIfEmbeddingsNotAvailable);
      const accepts = remembering(settings.labelFilter);
      return (doc, most) => {
        const vector = features.documentVector(doc);
        return vector
          ? settings.labelListFilter(features.nearestLabels(vector, Math.min(most, MOST_NEAREST_LABELS), accepts))
          : [];
      };
    },
  ),
  topFromFeatureFields: define(
    {
      ...FILTERS,
      fields: link('featureFields'),
      failIfEmbeddingsNotAvailable: flag(true),
      labelWeighting: choice('EMBEDDING', 'TF'),
      minTf: number(0, NOT_NEGATIVE),
      minTfMass: ratio(1),
      minWeight: number(0, NOT_NEGATIVE),
      minWeightMass: ratio(1),
      tieResolution,
    },
    (settings, { features }): Collector => {
      const accepts = remembering(settings.labelFilter);
      const weigh = (doc: number, labels: ReturnType<typeof counted>): readonly Label[] => {
        if (settings.labelWeighting === 'TF') return labels;
        const own = features.has('document', settings.failIfEmbeddingsNotAvailable) && features.documentVector(doc);
        if (!own) return [];
        return labels.map(({ id, label, count }) => {
          const vector = vectorAt(features.labelVectors, id);
          return { label, count, weight: vector ? Math.max(0, dotProduct(own, vector)) : 0 };
        });
      };
      return (doc, most) => {
        const weighed = weigh(doc, counted(features, doc, settings.fields, accepts, settings.minTf));
        const ranked = heaviestFirst(weighed.filter(({ weight }) => weight >= settings.minWeight));
        const heavy = topMass(ranked, Math.min(settings.minWeightMass, settings.minTfMass));
        return cut(settings.labelListFilter(heavy), most, settings.tieResolution);
      };
    },
  ),
};

export const LABEL_AGGREGATORS: TypesOf<'labelAggregator'> = {
  topWeight: define(
    {
      labelCollector: link('labelCollector', 'topFromFeatureFields'),
      maxLabelsPerDocument: limit(10),
      maxRelativeDf: ratio(1),
      minAbsoluteDf: integer(1),
      minRelativeDf: ratio(0),
      minWeight: number(0, NOT_NEGATIVE),
      outputWeightFormula: choice('TF', 'DF'),
      threads,
      tieResolution,
    },
    (settings) => (docs: readonly number[], most: number, task: Task) => {
      const totals = new Map<string, { TF: number; DF: number }>();
      docs.forEach((doc, done) => {
        task.advance(done / docs.length);
        for (const { label, count = 1 } of settings.labelCollector(doc, settings.maxLabelsPerDocument)) {
          const { TF = 0, DF = 0 } = totals.get(label) ?? {};
          totals.set(label, { TF: TF + count, DF: DF + 1 });
        }
      });
      const least = Math.max(settings.minAbsoluteDf, settings.minRelativeDf * docs.length);
      const labels = [...totals]
        .filter(([, { DF }]) => DF >= least && DF <= settings.maxRelativeDf * docs.length)
        .map(([label, total]) => ({ label, weight: total[settings.outputWeightFormula] }));
      return cut(
        heaviestFirst(labels.filter(({ weight }) => weight >= settings.minWeight)),
        most,
        settings.tieResolution,
      );
    },
  ),
};

export const LABEL_COUNTS: TypesOf<'labelCount'> = {
  fixed: define(
    { value: limit(10_000) },
    ({ value }) =>
      () =>
        value,
  ),
  progressive: define(
    { multiplier: number(2, NOT_NEGATIVE), exponent: number(0.75, NOT_NEGATIVE), min: integer(0), max: limit() },
    ({ multiplier, exponent, min, max }) =>
      (count: number) =>
        Math.min(max, Math.max(min, Math.floor(multiplier * count ** exponent + 1e-9))),
  ),
  unlimited: define({}, () => () => Infinity),
};
