import { withPlace } from '../../base/errors.ts';
import { Long, type Value } from '../../base/values.ts';
import type { SchemaField } from '../../schema/model.ts';
import type { Range } from '../../search/queries/multi-term-query.ts';
import type { Counting } from '../facets/counting.ts';
import type { Docs } from '../facets/docs.ts';
import { parseInterval } from '../facets/interval-facet.ts';
import { layOutRanges, type RangeLayout, rangeSetOf } from '../facets/ranges.ts';
import { type Point, type Scale, scaleOf } from '../facets/scales.ts';
import type { Contents, Facet } from './model.ts';
import { Options } from './options.ts';

interface Plan {
  readonly scale: Scale;
  readonly buckets: readonly (Range<Point> & { readonly label: Value })[];
  readonly others: RangeLayout['others'];
}

function evenRanges(counting: Counting, field: SchemaField, options: Options): Plan {
  const request = {
    start: options.required('start'),
    end: options.required('end'),
    gap: options.required('gap'),
    isEndHard: options.boolean('hardend'),
    isEdgeAtGivenEnd: true,
    include: options.strings('include'),
    other: options.strings('other'),
  };
  return withPlace(options.path, () => {
    const scale = scaleOf(field, counting.clock, request.start);
    const { steps, others } = layOutRanges(counting, scale, request);
    return { scale, others, buckets: steps.map((step) => ({ ...step, label: scale.show(step.lower) })) };
  });
}

/** Brings both ways of giving a range to the form `[from,to)`, which is also its label. */
function intervalText(range: Options): string {
  const text = range.string('range');
  if (text !== undefined) return text.trim();
  const [from, to] = [range.text('from'), range.text('to')];
  const [open, close] = [range.boolean('inclusive_from', true) ? '[' : '(', range.boolean('inclusive_to') ? ']' : ')'];
  return `${open}${from ?? '*'},${to ?? '*'}${close}`;
}

function listedRanges(counting: Counting, field: SchemaField, options: Options): Plan {
  if (['start', 'end', 'gap'].some((name) => options.get(name) !== undefined)) {
    throw options.error('give either "ranges", or "start", "end" and "gap".');
  }
  const list = options.get('ranges');
  if (!Array.isArray(list) || !list.every((range) => range instanceof Map)) {
    throw options.error('"ranges" must be a list of objects such as { from: 0, to: 10 }.');
  }
  const labels = list.map((range, i) => intervalText(new Options(range, `${options.path}/ranges/${i}`)));
  return withPlace(options.path, () => {
    const scale = scaleOf(field, counting.clock, /,[A-Z]{3}/.exec(labels.join())?.[0] ?? '');
    // The comma inside an amount of money does not part the ends.
    const ends = (label: string): string =>
      field.type.kind === 'currency' ? label.replace(/(?<!\\),(?=[A-Z]{3})/g, '\\,') : label;
    return {
      scale,
      others: [],
      buckets: labels.map((label) => ({ ...parseInterval(ends(label), scale.parse), label })),
    };
  });
}

export function rangeFacet(counting: Counting, options: Options, contents: Contents): Facet {
  const field = counting.schema.field(options.required('field'));
  const minCount = options.integer('mincount', 0);
  const { scale, buckets, others } = (options.get('ranges') === undefined ? evenRanges : listedRanges)(
    counting,
    field,
    options,
  );
  const ranges = [...buckets, ...others];
  const rangeSet = rangeSetOf(counting, field, scale, ranges);

  return (domain, parent) => {
    counting.addBuckets(ranges.length);
    const parts = contents.needsDocs ? rangeSet.split(domain) : undefined;
    const counts = parts?.map((part) => part.length) ?? rangeSet.counts(domain);
    const describe = (i: number, answer: Map<string, Value>): Value => {
      if (!parts) return answer.set('count', new Long(counts[i]));
      const select = (docs: Docs): Docs => rangeSetOf(counting, field, scale, [ranges[i]]).split(docs)[0];
      return contents.describe({ docs: parts[i], parent, select }, answer);
    };
    return {
      buckets: buckets.flatMap(({ label }, i) =>
        counts[i] < minCount ? [] : [describe(i, new Map([['val', label]]))],
      ),
      ...Object.fromEntries(others.map(({ name }, i) => [name, describe(buckets.length + i, new Map())])),
    };
  };
}
