// ScriptTransformer. A script is the operator's own code: nothing here confines it.
import { types } from 'node:util';
import { createContext, runInContext } from 'node:vm';
import { badRequest } from '../base/errors.ts';
import { type Cell, Row } from './row.ts';

/** Scripts were written for Java's collections. */
class JavaList extends Array<unknown> {
  add(item: unknown): void {
    this.push(item);
  }

  get(index: number): unknown {
    return this[index];
  }

  size(): number {
    return this.length;
  }
}

class JavaMap {
  readonly row: Row;

  constructor(cells?: Row | JavaMap) {
    this.row = cells instanceof Row ? cells : new Row(cells?.row);
  }

  get(column: string): unknown {
    const cell = this.row.get(column) ?? null;
    return Array.isArray(cell) ? JavaList.from(cell) : cell;
  }

  put(column: string, value: unknown): void {
    const plain = (one: unknown): unknown => (types.isDate(one) ? new Date(one.getTime()) : one);
    this.row.set(column, (Array.isArray(value) ? Array.from(value, plain) : plain(value)) as Cell);
  }

  remove(column: string): void {
    this.row.set(column, undefined);
  }

  containsKey(column: string): boolean {
    return this.row.get(column) !== undefined;
  }
}

/** A function gives a row, a list of rows, or null for none. */
export function compileScript(source: string): (name: string, row: Row) => Row[] {
  const globals = createContext({ java: { util: { ArrayList: JavaList, HashMap: JavaMap } } });
  runInContext(source, globals, { filename: '<script>' });
  return (name, row) => {
    const transform: unknown = globals[name];
    if (typeof transform !== 'function') throw badRequest(`The <script> has no function ${name}.`);
    const results: unknown[] = [transform(new JavaMap(row)) ?? []].flat();
    return results.map((result) => {
      if (result instanceof JavaMap) return result.row;
      throw badRequest(`The function ${name} must return a row, a list of rows or null.`);
    });
  };
}
