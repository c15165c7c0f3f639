// A text's analysis, stage by stage, as Solr's analysis handlers show it.
import type { Analyzer } from '../../analysis/analyzer.ts';
import type { Token } from '../../analysis/token.ts';
import type { Params } from '../../base/params.ts';
import { textOf } from '../../base/value-text.ts';
import { Float, NamedList, type ValueObject } from '../../base/values.ts';
import type { FieldType } from '../../schema/model.ts';

const ATTRIBUTES = 'org.apache.lucene.analysis.tokenattributes';

const hex = (bytes: Uint8Array): string => `[${Array.from(bytes, (byte) => byte.toString(16)).join(' ')}]`;

/** Solr shows these properties from the first stage whose class uses them. */
const OPTIONAL_PROPERTIES: readonly (readonly [stage: RegExp, show: (token: Token) => ValueObject])[] = [
  [
    /Stem|Snowball|Keyword\w*Filter|WordDelimiter|Truncate|BaseForm|Morfologik|(Hindi|Bengali)Normalization/,
    ({ keyword }) => ({ [`${ATTRIBUTES}.KeywordAttribute#keyword`]: keyword }),
  ],
  [/Payload/, ({ payload }) => ({ [`${ATTRIBUTES}.PayloadAttribute#payload`]: payload ? hex(payload) : null })],
  [
    /TypeAsSynonym|PatternTyping|DropIfFlagged|Wikipedia/,
    ({ flags }) => ({ [`${ATTRIBUTES}.FlagsAttribute#flags`]: flags }),
  ],
  [/JapaneseTokenizer/, japaneseProperties],
  [
    /KoreanTokenizer/,
    ({ attributes }) => ({
      'org.apache.lucene.analysis.ko.tokenattributes.PartOfSpeechAttribute#leftPOS': attributes?.partOfSpeech ?? null,
    }),
  ],
  [/DelimitedBoost/, ({ boost = 1 }) => ({ 'org.apache.lucene.search.BoostAttribute#boost': new Float(boost) })],
];

/** The Lucene class that holds each of a Japanese token's attributes. */
const JAPANESE_ATTRIBUTES: Readonly<Record<string, string>> = {
  baseForm: 'BaseForm',
  partOfSpeech: 'PartOfSpeech',
  reading: 'Reading',
  pronunciation: 'Reading',
  inflectionType: 'Inflection',
  inflectionForm: 'Inflection',
};

function japaneseProperties({ attributes }: Token): ValueObject {
  return Object.fromEntries(
    Object.entries(JAPANESE_ATTRIBUTES).map(([name, holder]) => [
      `org.apache.lucene.analysis.ja.tokenattributes.${holder}Attribute#${name}`,
      attributes?.[name] ?? null,
    ]),
  );
}

function byHistory({ positionHistory: a = [] }: Token, { positionHistory: b = [] }: Token): number {
  for (let i = 0; i < Math.min(a.length, b.length); i++) if (a[i] !== b[i]) return a[i] - b[i];
  return a.length - b.length;
}

function describe(token: Token, type: FieldType, matching: ReadonlySet<string> | undefined): ValueObject {
  const isEncoded = type.kind !== 'text' && type.kind !== 'string' && type.kind !== 'collation';
  const text = isEncoded ? textOf(type.display(type.fromTerm(token.text))) : token.text;
  return {
    text,
    raw_text: text === token.text ? undefined : token.text,
    raw_bytes: hex(Buffer.from(token.text)),
    match: matching?.has(token.text) || undefined,
    start: token.start,
    end: token.end,
    [`${ATTRIBUTES}.PositionLengthAttribute#positionLength`]: token.positionLength,
    type: token.type,
    [`${ATTRIBUTES}.TermFrequencyAttribute#termFrequency`]: token.termFrequency,
    position: token.positionHistory?.at(-1),
    positionHistory: token.positionHistory?.slice(),
  };
}

function describeStages(analyzer: Analyzer, text: string, type: FieldType, matching?: ReadonlySet<string>): NamedList {
  const stages = new NamedList();
  let passed = '';
  for (const stage of analyzer.stages(text)) {
    if ('text' in stage) {
      stages.add(stage.className, stage.text);
      continue;
    }
    passed += ` ${stage.className}`;
    const shown = OPTIONAL_PROPERTIES.filter(([users]) => users.test(passed));
    const tokens = stage.stream.tokens.toSorted(byHistory);
    stages.add(
      stage.className,
      tokens.map((token) => Object.assign(describe(token, type, matching), ...shown.map(([, show]) => show(token)))),
    );
  }
  return stages;
}

/** The query of an analysis request, against which indexed texts are shown. */
export class AnalysisView {
  readonly query: string | undefined;
  readonly #showsMatches: boolean;

  constructor(params: Params) {
    this.query = params.get('analysis.query') ?? params.get('q');
    this.#showsMatches = params.bool('analysis.showmatch', false);
  }

  queryStages(type: FieldType): NamedList | undefined {
    return this.query === undefined ? undefined : describeStages(type.queryAnalyzer, this.query, type);
  }

  indexStages(type: FieldType, text: string, queryFits: boolean = true): NamedList {
    const queried =
      this.#showsMatches && queryFits && this.query !== undefined ? type.queryAnalyzer.analyze(this.query).tokens : [];
    return describeStages(type.indexAnalyzer, text, type, new Set(queried.map((token) => token.text)));
  }
}
