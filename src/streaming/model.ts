import type { Params } from '../base/params.ts';
import type { Value } from '../base/values.ts';
import type { Operand } from './syntax.ts';

/** A stream never changes a tuple that it was given: it makes a new one. */
export type Tuple = Map<string, Value>;

export type Order = readonly { readonly field: string; readonly descending: boolean }[];

export interface TupleStream {
  /** The order that its tuples are known to come in. */
  readonly order?: Order;
  read(): AsyncIterable<Tuple>;
}

export type Evaluator = (tuple: Tuple) => Value;

/** How expressions reach the server's cores. Failures are thrown. */
export interface StreamHost {
  /** The answer of `/select`, or of the search handler that `qt` names. */
  search(core: string, params: Params): Promise<Value>;
  /** Every match, from `/export`. */
  export(core: string, params: Params): AsyncIterable<Tuple>;
  /** A document by its id, committed or not. */
  get(core: string, id: string): Promise<Value>;
  /** Sends a body of JSON commands or documents. */
  update(core: string, body: Value): Promise<void>;
  /** Throws once nobody waits for the tuples any more. */
  checkWanted?(): void;
  /** The documents that `input()` stands for, in the `expr` of an export. */
  readonly input?: TupleStream;
}

/** What the functions of one run of an expression share. */
export interface Scope {
  readonly host: StreamHost;
  /** Set by `let`. */
  readonly variables: Map<string, Value>;
  /** What to do once the whole expression has been read without a failure. */
  readonly completions: (() => Promise<void>)[];
  /** Counts one tuple of work. Now and then it gives a promise to await, so that other requests get their turn. */
  pause(): Promise<void> | undefined;
  isStream(operand: Operand): boolean;
  stream(operand: Operand): TupleStream;
}
