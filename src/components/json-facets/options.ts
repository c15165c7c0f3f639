import { badRequest, type SolrError } from '../../base/errors.ts';
import { textOf } from '../../base/value-text.ts';
import { Double, numberOf, type Value } from '../../base/values.ts';
import { splitList } from '../facets/counting.ts';

/** One object of a JSON facet request. Its getters check types, and its errors say where in the request it is. */
export class Options {
  constructor(
    readonly entries: ReadonlyMap<string, Value>,
    readonly path: string,
  ) {}

  error(message: string): SolrError {
    return badRequest(`${this.path}: ${message}`);
  }

  get(name: string): Value | undefined {
    return this.entries.get(name) ?? undefined;
  }

  #mistyped(name: string, expected: string): SolrError {
    const value = this.get(name) ?? null;
    return this.error(
      `"${name}" must be ${expected}, but is ${typeof value === 'string' ? `"${value}"` : textOf(value)}.`,
    );
  }

  string(name: string): string | undefined {
    const value = this.get(name);
    if (value === undefined || typeof value === 'string') return value;
    throw this.#mistyped(name, 'a string');
  }

  /** A string or a number, as text. */
  text(name: string): string | undefined {
    const value = this.get(name);
    return value !== undefined && numberOf(value) !== undefined ? textOf(value) : this.string(name);
  }

  required(name: string): string {
    const text = this.text(name);
    if (text === undefined) throw this.error(`"${name}" is missing.`);
    return text;
  }

  integer(name: string, fallback: number): number {
    const value = this.get(name) ?? fallback;
    const number = numberOf(value);
    if (number !== undefined && Number.isInteger(number) && !(value instanceof Double)) return number;
    throw this.#mistyped(name, 'a whole number');
  }

  boolean(name: string, fallback: boolean = false): boolean {
    const value = this.get(name) ?? fallback;
    if (typeof value === 'boolean') return value;
    throw this.#mistyped(name, 'true or false');
  }

  /** A list of strings, or one string with commas. */
  strings(name: string): string[] {
    const value = this.get(name) ?? [];
    if (typeof value === 'string') return splitList(value).map((item) => item.trim());
    if (Array.isArray(value) && value.every((item) => typeof item === 'string')) return value;
    throw this.#mistyped(name, 'a string or a list of strings');
  }

  object(name: string): Options | undefined {
    const value = this.get(name);
    if (value === undefined) return undefined;
    if (value instanceof Map) return new Options(value, `${this.path}/${name}`);
    throw this.#mistyped(name, 'an object');
  }
}
