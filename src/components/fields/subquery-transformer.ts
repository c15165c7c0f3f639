// `name:[subquery]` runs a search for each document, with the parameters that start with `name.`.
import { badRequest } from '../../base/errors.ts';
import { Params } from '../../base/params.ts';
import { textOf } from '../../base/value-text.ts';
import { asList } from '../../base/values.ts';
import type { TransformerFactory } from './pseudo-field.ts';

export const subqueryTransformer: TransformerFactory = (key, args, { params, schema }) => {
  if (key.startsWith('[')) throw badRequest(`${key} needs a name, as in fl=reviews:${key}&reviews.q=….`);
  const prefix = `${key}.`;
  const own = [...params.entries].filter(([name]) => name.startsWith(prefix));
  const common = new Params(new Map(own.map(([name, values]) => [name.slice(prefix.length), values])));
  const separator = args.get('separator', ',');
  return {
    bind({ searcher, subsearch }) {
      if (!subsearch) throw badRequest('[subquery] works only in a search.');
      return (document, { doc }) => {
        const row = new Map<string, string[]>();
        for (const [name, values] of searcher.stored(doc)) {
          const type = schema.find(name)?.type;
          if (type) row.set(`row.${name}`, [values.map((value) => textOf(type.display(value))).join(separator)]);
        }
        for (const [name, value] of document.fields)
          row.set(`row.${name}`, [asList(value).map(textOf).join(separator)]);
        document.fields.set(key, subsearch(common.withDefaults(new Params(row)), args.get('fromIndex')));
      };
    },
  };
};
