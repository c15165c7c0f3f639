import { Double, type Value } from '../../base/values.ts';
import { parseFunction } from '../../query/functions/parse-function.ts';
import { blocks, numberArrays, WINDOW_MASK } from '../../search/doc-block.ts';
import { ALL_EXIST, type LeafValues, typedNumber, type ValueSource } from '../../search/functions/value-source.ts';
import type { Leaf } from '../../search/leaf.ts';
import type { Searcher } from '../../search/searcher.ts';
import type { Counting } from '../facets/counting.ts';
import type { Docs } from '../facets/docs.ts';
import { type Extreme, FieldSample, roomForNumbers, type Sample } from './sample.ts';

/** What becomes of a document that lacks an operand. `sum(rating,1)` still yields 1 there, and some aggregations take it. */
export type Gaps = 'skipped' | 'takenUnlessZero';

class FunctionSample implements Sample {
  readonly #valuesOf: (leaf: Leaf) => LeafValues;
  readonly #byLeaf: LeafValues[] = [];

  constructor(
    private readonly searcher: Searcher,
    private readonly source: ValueSource,
    private readonly gaps: Gaps,
  ) {
    this.#valuesOf = source.bind(searcher);
  }

  numbers(docs: Docs): Float64Array {
    const out = roomForNumbers(docs.length);
    const [block, numbers, exists] = [blocks.borrow(), numberArrays.borrow(), numberArrays.borrow()];
    const takesGaps = this.gaps === 'takenUnlessZero';
    let size = 0;
    for (let next = 0; next < docs.length;) {
      const leaf = this.searcher.leafOf(docs[next]);
      const last = leaf.base + Math.min((docs[next] - leaf.base) | WINDOW_MASK, leaf.maxDoc - 1);
      block.size = 0;
      // A block holds no document twice, though `allBuckets` does.
      do block.docs[block.size++] = docs[next++] - leaf.base;
      while (next < docs.length && docs[next] <= last && docs[next] > docs[next - 1]);
      const values = (this.#byLeaf[leaf.index] ??= this.#valuesOf(leaf));
      values.numbers(block, numbers);
      (values.exists ?? ALL_EXIST)(block, exists);
      for (let i = 0; i < block.size; i++)
        if (exists[i] !== 0 || (takesGaps && numbers[i] !== 0)) out[size++] = numbers[i];
      this.searcher.deadline.check();
    }
    blocks.giveBack(block);
    numberArrays.giveBack(numbers);
    numberArrays.giveBack(exists);
    return out.subarray(0, size);
  }

  countValues(docs: Docs): number {
    return this.numbers(docs).length;
  }

  countMissing(docs: Docs): number {
    return docs.length - this.countValues(docs);
  }

  countDistinct(docs: Docs): number {
    return new Set(this.numbers(docs)).size;
  }

  distinct(docs: Docs): Value[] {
    return Array.from(new Set(this.numbers(docs).sort()), (number) => typedNumber(this.source.type, number));
  }

  extreme(docs: Docs, which: 'min' | 'max'): Extreme | undefined {
    const numbers = this.numbers(docs);
    if (numbers.length === 0) return undefined;
    const rank = numbers.reduce((best, number) => Math[which](best, number));
    return { value: new Double(rank), rank };
  }
}

/** `text` is a field, a function, or with local parameters any query, which gives its scores. */
export function parseSample({ schema, searcher, search }: Counting, text: string, gaps: Gaps = 'skipped'): Sample {
  const named = /^[a-z_][^\s(]*$/i.test(text) ? schema.find(text) : undefined;
  // A field with several values is no function, and one without a column can only be one.
  if (named?.type.column) return new FieldSample(searcher, named);
  const source = parseFunction(text, search.context);
  return source.field?.type.column && !source.selector
    ? new FieldSample(searcher, source.field)
    : new FunctionSample(searcher, source, gaps);
}
