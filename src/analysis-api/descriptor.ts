// A core's optional `analysis.json`: what to learn, and the dictionaries, parsers and components that requests share.
import type { Resources } from '../base/resources.ts';
import { AnalysisError } from './log.ts';
import { parseJsonText } from './request/json-text.ts';
import {
  anything,
  between,
  type Checker,
  checkProperty,
  choice,
  converted,
  flag,
  integer,
  limit,
  list,
  named,
  NOT_NEGATIVE,
  number,
  object,
  oneOf,
  optional,
  POSITIVE,
  type Property,
  ratio,
  scalar,
  text,
  threads,
  type ValueOf,
} from './request/properties.ts';

export const DESCRIPTOR_FILE = 'analysis.json';

const DURATION = /^(?=.)(?:(\d+)h)?(?:(\d+)m)?(?:(\d+)s)?$/;
const durationMs = converted(
  scalar<string>('a duration such as "1h30m"', (json) => DURATION.test(String(json)), '6h'),
  (written) => (DURATION.exec(written) ?? []).slice(1).reduce((sum, part = '0') => sum * 60 + Number(part), 0) * 1000,
);

const names = list(text());
const anyExtractor = { targetFields: names, intervalueGap: integer(64, POSITIVE), maxPhrasesPerField: integer(0) };

const phrases = object({
  type: choice('phrases'),
  ...anyExtractor,
  sourceFields: names,
  allowStopwordsInsideLabels: flag(false),
  maxPhraseDfRatio: optional(ratio(1)),
  maxPhraseTermCount: integer(5, between(1, 20)),
  maxPhraseTf: limit(),
  maxPhrases: integer(0),
  maxTermLength: integer(240, POSITIVE),
  minPhraseDf: optional(integer(undefined, POSITIVE)),
  minPhraseTf: integer(1, POSITIVE),
  minTermDf: optional(integer()),
  omitLabelsWithNumbers: flag(false),
  omitTruncatedLabels: flag(false),
  skipSubphrases: flag(true),
});
const extractor = oneOf({
  phrases,
  dictionary: object({ type: choice('dictionary'), ...anyExtractor, labels: names }),
});
const knnIndex = object({ maxNeighborsPerNode: integer(24, between(1, 512)) });

const indexer = object({
  features: { ...named(extractor), fallback: { phrases: { type: 'phrases' } } },
  embedding: object({
    documents: object({ enabled: flag(true), index: knnIndex, input: object({ fields: optional(names) }) }),
    labels: object({
      enabled: flag(true),
      index: knnIndex,
      input: object({
        fields: names,
        maxDocs: optional(integer()),
        maxLabelsForDirectLearning: integer(200_000, POSITIVE),
        minLabelTfForDirectLearning: optional(number(undefined, NOT_NEGATIVE)),
        minLabelTfForEstimatedLearning: optional(number(undefined, NOT_NEGATIVE)),
      }),
      model: object({
        contextSize: integer(20),
        contextSizeSampling: flag(true),
        frequencySampling: number(0.0001, NOT_NEGATIVE),
        maxIterations: number(5, NOT_NEGATIVE),
        minIterations: number(1, NOT_NEGATIVE),
        minUsableVectorsPercent: number(99, between(0, 100)),
        model: choice('COMPOSITE', 'CBOW', 'SKIP_GRAM'),
        negativeSamples: integer(5),
        timeout: durationMs,
        vectorSize: integer(96, between(1, 1024)),
      }),
    }),
  }),
  stopLabelExtractor: object({
    categoryFields: names,
    featureFields: names,
    maxLabelsPerPartitionQuery: integer(10_000, POSITIVE),
    maxPartitionQueries: integer(100, POSITIVE),
    minStopLabelCoverage: ratio(0.7),
    partitionQueryMaxRelativeDf: ratio(0.15),
    partitionQueryMinRelativeDf: ratio(0.001),
    threads,
  }),
  indexCompression: choice('lz4', 'zip'),
  maxCacheableFst: text('500M'),
  samplingRatio: ratio(1),
  threads,
});

export const PARSER_PROPERTIES = {
  defaultFields: names,
  defaultOperator: choice('AND', 'OR'),
  validateFields: flag(true),
  sanitizeNonSpaces: text('[\\x{200B}-\\x{200D}]'),
  sanitizeSpaces: text('[\\p{Z}\\x{1C}-\\x{1F}]'),
};

const descriptor = object({
  language: optional(text()),
  indexer,
  dictionaries: named(
    object({ type: choice('glob', 'regex', 'dictionary:glob', 'dictionary:regex'), entries: names, files: names }),
  ),
  queryParsers: { ...named(object({ type: choice('enhanced'), ...PARSER_PROPERTIES })), fallback: { enhanced: {} } },
  components: named(anything),
});

export type Descriptor = ValueOf<typeof descriptor>;
export type Indexer = ValueOf<typeof indexer>;
export type Extractor = ValueOf<typeof extractor>;

/** Reads a JSON file of the configset that holds no components. Errors name the file. */
export function readJsonFile<T>(name: string, contents: string, shape: Property<T>): T {
  try {
    const checker: Checker = { faults: [], component: (_family, json) => json };
    const checked = checkProperty(shape, parseJsonText(contents), '$', checker);
    if (checker.faults.length > 0) throw new AnalysisError(checker.faults);
    return shape.read(checked, (component) => component);
  } catch (error) {
    if (!(error instanceof AnalysisError)) throw error;
    throw new AnalysisError(error.entries.map((entry) => ({ ...entry, message: `${name}: ${entry.message}` })));
  }
}

export function readDescriptor(files: Resources): Descriptor {
  return readJsonFile(DESCRIPTOR_FILE, files.exists(DESCRIPTOR_FILE) ? files.text(DESCRIPTOR_FILE) : '{}', descriptor);
}
