import { badRequest } from './errors.ts';

type ParamsInit = Readonly<Record<string, string | readonly string[] | undefined>>;

const NONE: readonly string[] = [];
const DECIMAL = /^[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?[fd]?|Infinity|NaN)$/i;

/** Reads what Java's `Double.parseDouble` reads; undefined when `text` is not a number. */
export function parseDecimal(text: string): number | undefined {
  const trimmed = text.trim();
  return DECIMAL.test(trimmed) ? parseFloat(trimmed) : undefined;
}

/** Reads Solr's spellings of a boolean; undefined for any other text. */
export function parseBoolean(text: string): boolean | undefined {
  if (/^(true|on|yes)/.test(text)) return true;
  return /^(false|off|no$)/.test(text) ? false : undefined;
}

export const commaSeparated = (text = ''): string[] => text.split(',').flatMap((item) => item.trim() || []);

/** Immutable named parameters, each with one or more values. The typed getters name the culprit in a 400. */
export class Params {
  static readonly EMPTY: Params = new Params(new Map());

  constructor(readonly entries: ReadonlyMap<string, readonly string[]>) {}

  static of(init: ParamsInit): Params {
    const entries = new Map<string, readonly string[]>();
    for (const [name, value] of Object.entries(init)) {
      if (value !== undefined) entries.set(name, typeof value === 'string' ? [value] : value);
    }
    return new Params(entries);
  }

  static fromPairs(pairs: Iterable<readonly [string, string]>): Params {
    const entries = new Map<string, string[]>();
    for (const [name, value] of pairs) {
      const values = entries.get(name);
      if (values) values.push(value);
      else entries.set(name, [value]);
    }
    return new Params(entries);
  }

  has(name: string): boolean {
    return this.entries.has(name);
  }

  getAll(name: string): readonly string[] {
    return this.entries.get(name) ?? NONE;
  }

  /** The items of every value, which commas or spaces keep apart. */
  names(name: string): string[] {
    return this.getAll(name).flatMap((list) => list.match(/[^,\s]+/g) ?? []);
  }

  get(name: string): string | undefined;
  get(name: string, fallback: string): string;
  get(name: string, fallback?: string): string | undefined {
    return this.getAll(name)[0] ?? fallback;
  }

  required(name: string): string {
    const value = this.get(name);
    if (value === undefined) throw badRequest(`Missing required parameter: ${name}`);
    return value;
  }

  int(name: string): number | undefined;
  int(name: string, fallback: number): number;
  int(name: string, fallback?: number): number | undefined {
    const text = this.get(name);
    if (text === undefined) return fallback;
    const value = Number(text);
    if (/^[+-]?\d+$/.test(text) && (value | 0) === value) return value;
    throw badRequest(`Parameter ${name} must be a whole number of at most 32 bits, but is "${text}".`);
  }

  float(name: string): number | undefined;
  float(name: string, fallback: number): number;
  float(name: string, fallback?: number): number | undefined {
    return this.#parsed(name, parseDecimal, 'a number') ?? fallback;
  }

  bool(name: string): boolean | undefined;
  bool(name: string, fallback: boolean): boolean;
  bool(name: string, fallback?: boolean): boolean | undefined {
    return this.#parsed(name, parseBoolean, 'true or false') ?? fallback;
  }

  #parsed<T>(name: string, parse: (text: string) => T | undefined, expected: string): T | undefined {
    const text = this.get(name);
    if (text === undefined) return undefined;
    const value = parse(text);
    if (value === undefined) throw badRequest(`Parameter ${name} must be ${expected}, but is "${text}".`);
    return value;
  }

  /** These parameters, and those of `defaults` that they do not name. */
  withDefaults(defaults: Params): Params {
    if (defaults.entries.size === 0) return this;
    const entries = new Map(this.entries);
    for (const [name, values] of defaults.entries) if (!entries.has(name)) entries.set(name, values);
    return new Params(entries);
  }

  withAppended(appends: Params): Params {
    if (appends.entries.size === 0) return this;
    const entries = new Map(this.entries);
    for (const [name, values] of appends.entries) entries.set(name, [...this.getAll(name), ...values]);
    return new Params(entries);
  }

  with(overrides: ParamsInit): Params {
    return Params.of(overrides).withDefaults(this);
  }

  without(...names: string[]): Params {
    return new Params(new Map([...this.entries].filter(([name]) => !names.includes(name))));
  }

  /** The view in which `f.FIELD.name` stands for `name`. */
  forField(field: string): Params {
    const prefix = `f.${field}.`;
    let entries: Map<string, readonly string[]> | undefined;
    for (const [name, values] of this.entries) {
      if (name.startsWith(prefix)) (entries ??= new Map(this.entries)).set(name.slice(prefix.length), values);
    }
    return entries ? new Params(entries) : this;
  }
}
