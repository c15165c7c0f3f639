// `{!mlt}ID` finds documents like one in the index, and `{!mlt_content}TEXT` documents like a text.
import { badRequest } from '../../base/errors.ts';
import { parseFieldBoosts } from '../dismax/field-lists.ts';
import { valueQuery } from '../field-query.ts';
import type { ParserRequest, QueryParser } from '../model.ts';
import { Likeness, likeQuery } from './likeness.ts';

function likenessOf({ localParams, context }: ParserRequest): Likeness {
  const { schema } = context;
  const boosts = parseFieldBoosts(localParams.getAll('qf').map((list) => list.replaceAll(',', ' ')));
  const fields =
    boosts.size > 0
      ? [...boosts.keys()].flatMap((name) => schema.find(name) ?? [])
      : [...schema.fields.values()].filter(
          ({ indexed, stored, type }) => indexed && stored && type.column !== 'numbers',
        );
  const fieldBoosts = localParams.bool('boost', false) ? boosts : new Map<string, number>();
  return new Likeness(context, { fields, fieldBoosts, params: localParams, prefix: '' });
}

export const parseMoreLikeThis: QueryParser = (request) => {
  const { text = '', context } = request;
  const { uniqueKey } = context.schema;
  if (!uniqueKey) throw badRequest('{!mlt} needs a schema with a uniqueKey.');
  const source = valueQuery(uniqueKey, text, context);
  const doc = context.searcher.docSet(source).toArray().at(0);
  if (doc === undefined) throw badRequest(`{!mlt} found no document whose ${uniqueKey.name} is "${text}".`);
  return likeQuery(likenessOf(request).ofDocument(doc), source);
};

export const parseMoreLikeContent: QueryParser = (request) => likeQuery(likenessOf(request).ofText(request.text ?? ''));
