import { SolrError } from '../base/errors.ts';
import { limits } from '../base/limits.ts';

/** A query is too large. Even the forgiving parsers report this. */
export class LimitError extends SolrError {
  constructor(message: string) {
    super(400, message);
  }
}

export function checkDepth(depth: number): void {
  if (depth <= limits.queryDepth) return;
  throw new LimitError(
    `The query is nested more than ${limits.queryDepth} levels deep (limit queryDepth), or a parameter refers to itself.`,
  );
}

export function checkClauseCount(count: number, limit: number): void {
  if (count <= limit) return;
  throw new LimitError(
    `Too many boolean clauses: maxBooleanClauses is ${limit}. Use {!terms} for a long list of values, or raise the limit in solrconfig.xml.`,
  );
}

/** Bounds the recursion of parsers within one request. */
export class NestingGuard {
  #depth = 0;
  #parses = 0;

  /** True while a query is being parsed that is not part of another. */
  get isOutermost(): boolean {
    return this.#depth === 1;
  }

  enter<T>(parse: () => T): T {
    if (this.#depth === 0) this.#parses = 0;
    checkDepth(this.#depth + 1);
    // Parameters that refer to others several times each can grow exponentially without being deep.
    if (++this.#parses > limits.subqueries) {
      throw new LimitError(
        `The query expands to more than ${limits.subqueries} subqueries and functions (limit subqueries).`,
      );
    }
    this.#depth++;
    try {
      return parse();
    } finally {
      this.#depth--;
    }
  }
}

/** The result of `attempt`, or undefined when its input is at fault. */
export function forgiving<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof SolrError && error.status === 400 && !(error instanceof LimitError)) return undefined;
    throw error;
  }
}
