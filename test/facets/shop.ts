import { createCore } from '../support/server.ts';

const day = (date: string) => `2024-${date}T00:00:00Z`;

const BATCHES = [
  [
    {
      id: 'a',
      kind_s: 'lamp',
      maker_s: 'Oak',
      tags_ss: ['new', 'sale'],
      price_f: 10,
      sizes_is: [1, 1, 7],
      sold_dt: day('01-01'),
    },
    {
      id: 'b',
      kind_s: 'lamp',
      maker_s: 'Elm',
      tags_ss: ['sale'],
      price_f: 20,
      sizes_is: [2, 3],
      sold_dt: day('02-01'),
    },
    { id: 'gone', kind_s: 'lamp', maker_s: 'Oak', tags_ss: ['sale'], price_f: 99 },
  ],
  [
    {
      id: 'c',
      kind_s: 'desk',
      maker_s: 'Oak',
      tags_ss: ['solid'],
      price_f: 45,
      serial_l: '9007199254740993',
      twin_s: 'a',
    },
  ],
  [
    { id: 'd', kind_s: 'desk', price_f: 5, serial_l: '9007199254740992', sold_dt: day('02-15'), twin_s: 'c' },
    { id: 'e', kind_s: 'bed', maker_s: 'Oak', tags_ss: ['new', 'sale'], sizes_is: [7] },
    { id: 'f', kind_s: 'lamp', maker_s: 'Ash', price_f: 30 },
  ],
];

let shop;

/** Six products, over three commits and with a deletion, so that counts must be merged across segments. */
export function shopCore() {
  return (shop ??= (async () => {
    const core = await createCore();
    for (const batch of BATCHES) await core.update(batch);
    await core.update({ delete: 'gone' });
    return core;
  })());
}

export async function searchShop(params) {
  return (await shopCore()).select({ q: '*:*', rows: 0, ...params });
}

/** The message of the 400 that a search must get. */
export async function refusal(params) {
  return (await shopCore()).error(400, '/select', { q: '*:*', ...params });
}
