import { seededRandom } from '../../src/base/random.ts';
import { createCore } from '../support/server.ts';

const random = seededRandom(7);
const pick = (choices) => choices[Math.floor(random() * choices.length)];

const ALL = Array.from({ length: 120 }, (_, i) => ({
  id: `d${String((i * 37) % 120).padStart(3, '0')}`,
  text: Array.from({ length: 1 + (i % 5) }, () => pick(['red', 'green', 'blue'])).join(' '),
  brand_s: pick(['Ash', 'Elm', 'Fir', 'Oak', `Rare${i}`, undefined]),
  shelf_i: pick([-2, 0, 3, 4, 9, undefined]),
  price_f: pick([-1.5, 2, 2.5, 7, 30, undefined]),
  tags_ss: pick([['new'], ['new', 'sale'], undefined]),
}));

/** The live documents, in the order of the index. */
export const PRODUCTS = ALL.filter((_, i) => i % 11 !== 3);

let catalog;

/** Three segments with deletions, so that groups and orders cross segments. */
export function catalogCore() {
  return (catalog ??= (async () => {
    const core = await createCore();
    for (let from = 0; from < ALL.length; from += 40) await core.update(ALL.slice(from, from + 40));
    await core.update({ delete: ALL.filter((product) => !PRODUCTS.includes(product)).map(({ id }) => id) });
    return core;
  })());
}

export function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}

export const idsOf = (docs) => docs.map(({ id }) => id);
