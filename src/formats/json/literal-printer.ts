// Prints values as literals of JSON or of a language whose literals differ from it only in spelling.
import { badRequest } from '../../base/errors.ts';
import type { Params } from '../../base/params.ts';
import { formatDouble, formatFloat, textOf } from '../../base/value-text.ts';
import { Double, Float, Long, NamedList, ResultDocument, type Value } from '../../base/values.ts';
import { isIndented, isNumeric, lineStart, numberType, type Pairs, pairsOf } from '../shapes.ts';

export interface Dialect {
  readonly object: readonly [open: string, close: string];
  readonly array: readonly [open: string, close: string];
  readonly words: Readonly<Record<'null' | 'true' | 'false' | 'NaN' | 'Infinity' | '-Infinity', string>>;
  quote(text: string): string;
  /** A quoted key and what parts it from its value. */
  key(name: string): string;
  /** Set where `json.nl` has no say. */
  pairsAsObject?(pairs: Pairs): Pairs;
}

const NAMED_LIST_STYLES: Readonly<Record<string, (pairs: Pairs) => Value[]>> = {
  flat: (pairs) => {
    const flat: Value[] = [];
    for (const pair of pairs) flat.push(pair[0], pair[1]);
    return flat;
  },
  arrarr: (pairs) => pairs.map((pair) => [...pair]),
  arrmap: (pairs) => pairs.map(([name, value]) => (name === null ? value : new Map([[name, value]]))),
  arrntv: (pairs) => pairs.map(([name, value]) => ({ name, type: typeName(value), value })),
};

function typeName(value: Value): string {
  if (value === null) return 'null';
  if (isNumeric(value)) return numberType(value);
  if (typeof value !== 'object') return typeof value === 'string' ? 'str' : 'bool';
  if (value instanceof Date) return 'date';
  return Array.isArray(value) ? 'array' : 'map';
}

export class LiteralPrinter {
  readonly #isIndented: boolean;
  readonly #listStyle: string;

  constructor(
    private readonly dialect: Dialect,
    params: Params,
  ) {
    this.#isIndented = isIndented(params.get('indent'));
    this.#listStyle = params.get('json.nl', 'flat');
  }

  print(value: Value, depth: number): string {
    const { dialect } = this;
    if (typeof value === 'string') return dialect.quote(value);
    if (typeof value === 'number') return Number.isSafeInteger(value) ? `${value}` : this.#decimal(value, formatDouble);
    if (typeof value === 'boolean') return value ? dialect.words.true : dialect.words.false;
    if (typeof value === 'bigint') return `${value}`;
    if (value === null) return dialect.words.null;
    if (value instanceof ResultDocument && !value.children) return this.#object(value.fields, depth);
    if (value instanceof Float) return this.#decimal(value.value, formatFloat);
    if (Array.isArray(value)) return this.#array(value, depth);
    if (value instanceof Map) return this.#object(value, depth);
    if (value instanceof Long) return `${value.value}`;
    if (value instanceof Double) return this.#decimal(value.value, formatDouble);
    if (value instanceof Date || value instanceof Uint8Array) return dialect.quote(textOf(value));
    return value instanceof NamedList && !value.isObject
      ? this.#namedList(value.entries, depth)
      : this.#object(pairsOf(value), depth);
  }

  #decimal(value: number, format: (value: number) => string): string {
    return Number.isFinite(value) ? format(value) : this.dialect.words[String(value) as keyof Dialect['words']];
  }

  #array(values: readonly Value[], depth: number): string {
    let text = this.dialect.array[0];
    for (let i = 0; i < values.length; i++)
      text += i === 0 ? this.print(values[i], depth) : `,${this.print(values[i], depth)}`;
    return text + this.dialect.array[1];
  }

  #object(pairs: Iterable<Pairs[number]>, depth: number): string {
    const { dialect } = this;
    const start = this.#isIndented ? lineStart(depth + 1) : '';
    let text = '';
    for (const pair of pairs) {
      text += (text === '' ? start : `,${start}`) + dialect.key(pair[0] ?? '') + this.print(pair[1], depth + 1);
    }
    return dialect.object[0] + text + (text !== '' && this.#isIndented ? lineStart(depth) : '') + dialect.object[1];
  }

  #namedList(pairs: Pairs, depth: number): string {
    const style = this.#listStyle;
    if (this.dialect.pairsAsObject) return this.#object(this.dialect.pairsAsObject(pairs), depth);
    if (style === 'map') return this.#object(pairs, depth);
    if (!Object.hasOwn(NAMED_LIST_STYLES, style)) {
      throw badRequest(`json.nl must be flat, map, arrarr, arrmap or arrntv, but is "${style}".`);
    }
    return this.#array(NAMED_LIST_STYLES[style](pairs), depth);
  }
}
