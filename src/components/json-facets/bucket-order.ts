import type { Aggregation, Contents } from './model.ts';
import type { Options } from './options.ts';

export interface BucketOrder {
  readonly by: 'count' | 'index' | Aggregation;
  readonly isDescending: boolean;
}

export const BY_COUNT: BucketOrder = { by: 'count', isDescending: true };

function nameAndDirection(options: Options, option: string): [name: string, direction: string] | undefined {
  const given = options.get(option);
  if (typeof given === 'string') {
    const parts = /^(.*) (asc|desc)$/.exec(given);
    return parts ? [parts[1], parts[2]] : [given, given === 'index' ? 'asc' : 'desc'];
  }
  const object = options.object(option);
  if (!object) return undefined;
  if (object.entries.size !== 1)
    throw object.error('give exactly one name and its direction, as in { count: "desc" }.');
  const [name] = object.entries.keys();
  return [name, object.required(name)];
}

/** Reads `sort` or `prelim_sort`. */
export function parseOrder(options: Options, option: string, { aggregations }: Contents): BucketOrder | undefined {
  const given = nameAndDirection(options, option);
  if (!given) return undefined;
  const [name, direction] = given;
  if (direction !== 'asc' && direction !== 'desc')
    throw options.error(`a sort's direction is asc or desc, not "${direction}".`);
  const by = name === 'count' || name === 'index' ? name : aggregations.get(name);
  if (!by)
    throw options.error(`cannot sort by "${name}". Use ${['count', 'index', ...aggregations.keys()].join(', ')}.`);
  return { by, isDescending: direction === 'desc' };
}
