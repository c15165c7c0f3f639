// Finds near duplicates by the hashes that MinHashFilter indexed. The score is the number of bands that agree.
import { BooleanQuery, type Clause } from '../search/queries/boolean-query.ts';
import { TermQuery } from '../search/queries/term-query.ts';
import { ConstantScoreQuery } from '../search/queries/wrapper-queries.ts';
import type { Query } from '../search/query.ts';
import { checkClauseCount } from './limits.ts';
import type { ParserRequest } from './model.ts';

/** The widest band with which a document of this similarity is still found with the wanted probability. */
function bandSize(hashCount: number, similarity: number, probability: number): number {
  for (let bands = 1; bands <= hashCount; bands++) {
    const size = Math.floor(hashCount / bands);
    if (1 - (1 - similarity ** size) ** bands > probability) return size;
  }
  return 1;
}

function hashesOf({ text = '', localParams, context }: ParserRequest): string[] {
  const separator = localParams.get('sep');
  const texts = separator ? text.split(separator) : [text];
  const analyzed = localParams.get('analyzer_field', localParams.required('field'));
  if (separator && !localParams.has('analyzer_field')) return texts;
  const { indexAnalyzer } = context.schema.field(analyzed).type;
  return texts.flatMap((one) => indexAnalyzer.analyze(one).tokens.map((token) => token.text));
}

export function parseMinHash(request: ParserRequest): Query {
  const { localParams, context } = request;
  const field = context.schema.field(localParams.required('field'));
  const [similarity, probability] = ['sim', 'tp'].map((name) => Math.fround(localParams.float(name, 1)));
  const hashes = hashesOf(request);
  checkClauseCount(hashes.length, context.config.query.maxBooleanClauses);
  const size = probability < 1 ? bandSize(hashes.length, similarity, probability) : 1;
  const bands = Array.from({ length: Math.ceil(hashes.length / size) }, (_, band): Clause => {
    // The last band is filled up from the start.
    const terms = Array.from(
      { length: size },
      (_, i) => new TermQuery(field, hashes[(band * size + i) % hashes.length]),
    );
    const all = new BooleanQuery(terms.map((query) => ({ occur: 'must', query })));
    return { occur: 'should', query: new ConstantScoreQuery(all) };
  });
  return new BooleanQuery(bands, probability >= 1 && similarity < 1 ? Math.ceil(hashes.length * similarity) : 0);
}
