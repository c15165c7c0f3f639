import type { Token } from '../analysis/token.ts';
import { badRequest } from '../base/errors.ts';
import type { Params } from '../base/params.ts';
import { DocumentList, type Value } from '../base/values.ts';
import type { Search } from '../components/component.ts';
import { matchesOf, restrict } from '../components/matching.ts';
import { parseSearch } from '../components/parse-search.ts';
import { findTags, OVERLAPS, type Tag } from '../components/tagger/find-tags.ts';
import { adjustToXml } from '../components/tagger/xml-offsets.ts';
import { charsetOf, StrictDecoder } from '../formats/decoding.ts';
import type { SchemaField } from '../schema/model.ts';
import { columnOf } from '../search/leaf.ts';
import { MatchAllQuery } from '../search/queries/fixed-queries.ts';
import type { HandlerFactory, RequestBody } from './handler.ts';

const DEFAULT_ROWS = 10_000;
const DEFAULT_TAGS_LIMIT = 1000;
/** Analysis cannot be interrupted, so a longer text goes to a worker at once. */
const QUICK_TEXT_LENGTH = 100_000;

function postedText(bodies: readonly RequestBody[]): string {
  if (bodies.length !== 1) throw badRequest('POST the text to tag as the one body, with Content-Type: text/plain.');
  const [{ contentType, bytes }] = bodies;
  const decoder = new StrictDecoder(charsetOf(contentType) ?? 'utf-8', 'Name its charset in the Content-Type.');
  return decoder.decode(Buffer.from(bytes), true);
}

function wordsOf(text: string, field: SchemaField, params: Params): Token[] {
  const { tokens } = field.type.queryAnalyzer.analyze(text);
  const words = tokens.filter(({ positionIncrement }) => positionIncrement > 0);
  if (words.length === tokens.length || params.bool('skipAltTokens', false)) return words;
  throw badRequest(
    `The query analyzer of ${field.name} puts several tokens at one position. Change it, or set skipAltTokens=true.`,
  );
}

function tagsIn(text: string, search: Search): readonly Tag[] {
  const { params, searcher, definition, filters } = search;
  const field = definition.schema.field(params.required('field'));
  const overlaps = params.get('overlaps', 'NO_SUB');
  const reduce = OVERLAPS.get(overlaps);
  if (!reduce) throw badRequest(`overlaps must be one of ${[...OVERLAPS.keys()].join(', ')}, but is "${overlaps}".`);
  if (text.length > QUICK_TEXT_LENGTH) searcher.deadline.requireWorker();
  const dropsWords = field.type.indexAnalyzer.steps.some(({ className }) => className.endsWith('StopFilterFactory'));
  const allowed = matchesOf(searcher, restrict(search, new MatchAllQuery(), filters));
  const words = wordsOf(text, field, params);
  const tags = reduce(findTags(searcher, field.name, words, allowed, params.bool('ignoreStopwords', dropsWords)));
  const adjusted = params.bool('xmlOffsetAdjust', false) ? adjustToXml(text, tags) : tags;
  return adjusted.slice(0, Math.max(0, params.int('tagsLimit', DEFAULT_TAGS_LIMIT)));
}

function idOf({ searcher, definition }: Search, doc: number): Value {
  const { uniqueKey } = definition.schema;
  if (!uniqueKey) throw badRequest('The tagger needs a uniqueKey in the schema.');
  const leaf = searcher.leafOf(doc);
  const key = columnOf(leaf, uniqueKey)?.keys(doc - leaf.base)[0];
  return key === undefined ? null : uniqueKey.type.display(uniqueKey.type.fromKey(key));
}

export const taggerHandler: HandlerFactory = (spec, definition) => ({
  kind: 'search',
  handle({ params, bodies }, { searcher }) {
    const text = postedText(bodies);
    const search = parseSearch(params.without('q'), spec, definition, searcher);
    const tags = tagsIn(text, search);
    const docs = [...new Set(tags.flatMap((tag) => tag.docs))].sort((a, b) => a - b);
    const hits = docs.slice(0, params.int('rows', DEFAULT_ROWS)).map((doc) => ({ doc, score: 1 }));
    const shown = search.fields.documents(hits, search);
    for (const { fields } of shown) fields.delete('score');
    return {
      sections: {
        tagsCount: tags.length,
        tags: tags.map((tag) => ({
          startOffset: tag.start,
          endOffset: tag.end,
          matchText: params.bool('matchText', false) ? text.slice(tag.start, tag.end) : undefined,
          ids: tag.docs.map((doc) => idOf(search, doc)),
        })),
        response: new DocumentList(docs.length, 0, shown),
      },
    };
  },
});
