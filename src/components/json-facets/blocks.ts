// Nested documents lie in blocks: a parent comes right after its children.
import { floorIndex, IntList } from '../../index/int-list.ts';
import type { Docs } from '../facets/docs.ts';

/** The parent of each document. A parent is its own. */
export function parentsOf(docs: Docs, parents: Docs): Docs {
  const found = new IntList();
  let parent = -1;
  for (const doc of docs) {
    if (doc <= parent) continue;
    const place = floorIndex(parents, doc - 1) + 1;
    if (place === parents.length) break;
    found.push((parent = parents[place]));
  }
  return found.view();
}

/** The children, deleted ones included, of those documents that are parents. */
export function childrenOf(docs: Docs, parents: Docs): Int32Array {
  const found = new IntList();
  for (const doc of docs) {
    const place = floorIndex(parents, doc);
    if (parents[place] !== doc) continue;
    for (let child = place === 0 ? 0 : parents[place - 1] + 1; child < doc; child++) found.push(child);
  }
  return found.view();
}
