import { Long, type ValueObject } from '../../base/values.ts';

/** Where the time of faceting goes: a facet with those below it. Only requests that ask for debugging have one. */
export class FacetTrace {
  readonly #below: FacetTrace[] = [];
  #milliseconds = 0;
  #domainSize?: number;

  constructor(private readonly facts: ValueObject = {}) {}

  below(facts: ValueObject): FacetTrace {
    const trace = new FacetTrace(facts);
    this.#below.push(trace);
    return trace;
  }

  /** A nested facet runs once for each bucket, and its times and numbers of documents add up. */
  measure<T>(domainSize: number, work: () => T): T {
    const start = performance.now();
    const result = work();
    this.#milliseconds += performance.now() - start;
    this.#domainSize = (this.#domainSize ?? 0) + domainSize;
    return result;
  }

  #elapsed(): number {
    return this.#milliseconds || this.#below.reduce((sum, trace) => sum + trace.#elapsed(), 0);
  }

  report(): ValueObject {
    return {
      ...this.facts,
      elapse: new Long(Math.round(this.#elapsed())),
      domainSize: this.#domainSize,
      'sub-facet': this.#below.length > 0 ? this.#below.map((trace) => trace.report()) : undefined,
    };
  }
}
