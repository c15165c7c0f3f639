// The transformers that add one value to each document.
import { parseDateMath } from '../../base/dates.ts';
import { badRequest } from '../../base/errors.ts';
import { textOf } from '../../base/value-text.ts';
import { Double, Float, Markup, type Value } from '../../base/values.ts';
import { parseXml } from '../../config/xml-reader.ts';
import { parseJson } from '../../formats/json/parse-json.ts';
import { chosen } from '../../query/choices.ts';
import { forgiving } from '../../query/limits.ts';
import type { QueryContext } from '../../query/model.ts';
import type { Params } from '../../base/params.ts';
import { type Explanation, formatExplanation } from '../../search/explanation.ts';
import { htmlExplanation, structuredExplanation } from '../debug/explanations.ts';
import { computedField, type TransformerFactory } from './pseudo-field.ts';

type ValueReader = (args: Params, context: QueryContext) => Value;

const VALUE_TYPES: ReadonlyMap<string, ValueReader> = new Map<string, ValueReader>([
  ['int', (args) => args.int('v', 0)],
  ['float', (args) => new Float(Math.fround(args.float('v', 0)))],
  ['double', (args) => new Double(args.float('v', 0))],
  ['date', (args, { clock }) => parseDateMath(args.required('v'), clock)],
]);

export const valueTransformer: TransformerFactory = (key, args, context, { declared }) => {
  const given = args.has('v') ? (VALUE_TYPES.get(args.get('t', ''))?.(args, context) ?? args.get('v')) : undefined;
  const value = declared?.args.get('value') ?? given ?? declared?.args.get('defaultValue');
  if (value === undefined) throw badRequest(`${key} needs a value, as in [value v=1 t=int].`);
  return computedField(key, () => () => value);
};

export const shardTransformer: TransformerFactory = (key, _args, { params }) =>
  computedField(key, ({ searcher }) => ({ doc }) => {
    return searcher.leafOf(doc).segment.info.origin?.url ?? params.get('shard.url', '[not a shard request]');
  });

export const coreTransformer: TransformerFactory = (key) =>
  computedField(key, (scope) => () => scope.definition?.properties.name);

const EXPLAIN_STYLES: ReadonlyMap<string, (explanation: Explanation) => Value> = new Map<
  string,
  (explanation: Explanation) => Value
>([
  ['text', formatExplanation],
  ['html', htmlExplanation],
  ['nl', structuredExplanation],
]);

export const explainTransformer: TransformerFactory = (key, args, _context, { declared }) => {
  const show = chosen('style', args.get('style') ?? textOf(declared?.args.get('args') ?? 'text'), EXPLAIN_STYLES);
  return computedField(key, ({ searcher, main }) => {
    const explain = main && searcher.explainer(main.query);
    return ({ doc }) => explain && show(explain(doc));
  });
};

function asMarkup(text: string): Value {
  if (text.includes('<!DOCTYPE') || text.includes('<?xml')) return text;
  parseXml(`<raw>${text}</raw>`);
  return new Markup(text);
}

const RAW_READERS: ReadonlyMap<string, (text: string) => Value> = new Map([
  ['json', parseJson],
  ['xml', asMarkup],
]);

/** Shows a stored text as a part of the answer, if the answer has its format. A text that is malformed stays a text. */
export function rawTransformer(defaultFormat: 'json' | 'xml'): TransformerFactory {
  return (key, args, { params, config, schema }, { declared }) => {
    const format = declared?.args.get('wt') ?? defaultFormat;
    const writer = params.get('wt', config.luceneVersion[0] < 7 ? 'xml' : 'json');
    const read = format === writer ? RAW_READERS.get(writer) : undefined;
    const field = schema.find(args.get('f', key));
    return computedField(key, ({ searcher }) => ({ doc }) => {
      const stored = field && searcher.stored(doc, (name) => name === field.name).get(field.name);
      if (!stored) return undefined;
      const values = stored.map((value) => {
        const embedded = typeof value === 'string' && read ? forgiving(() => read(value)) : undefined;
        return embedded === undefined ? field.type.display(value) : embedded;
      });
      return field.multiValued ? values : values[0];
    });
  };
}
