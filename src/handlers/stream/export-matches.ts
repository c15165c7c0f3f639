// An export streams from the main thread, but a slow query must find its matches elsewhere.
import { SolrError } from '../../base/errors.ts';
import { limits } from '../../base/limits.ts';
import type { Search } from '../../components/component.ts';
import { matchesOf, restrict } from '../../components/matching.ts';
import { createBitset } from '../../index/bitset.ts';
import { Deadline, NeedsWorker } from '../../search/deadline.ts';
import { DocSet, SegmentDocs } from '../../search/doc-set.ts';
import type { Leaf } from '../../search/leaf.ts';
import { Searcher } from '../../search/searcher.ts';
import type { CoreControl, Reply, SolrRequest } from '../handler.ts';
import { answerOf } from './core-host.ts';

const matchesIn = (search: Search): DocSet =>
  matchesOf(search.searcher, restrict(search, search.main.query, search.filters));

/** Each segment's bitset, one after the other. */
export function matchesReply(search: Search): Reply {
  const bitsets = matchesIn(search).parts.map((part) => part.bits());
  const body = Buffer.concat(bitsets.map((bits) => new Uint8Array(bits.buffer, bits.byteOffset, bits.byteLength)));
  return { status: 200, contentType: 'application/octet-stream', body };
}

function unpack(bytes: Uint8Array, leaves: readonly Leaf[]): DocSet {
  let at = 0;
  return new DocSet(
    leaves.map(({ maxDoc }) => {
      const bits = createBitset(maxDoc);
      new Uint8Array(bits.buffer, bits.byteOffset, bits.byteLength).set(bytes.subarray(at, (at += bits.byteLength)));
      return SegmentDocs.ofBits(bits, maxDoc);
    }),
  );
}

/** Call it in the turn in which the search's snapshot was acquired, so that a worker sees the same one. */
export async function findMatches(search: Search, request: SolrRequest, core: CoreControl): Promise<DocSet> {
  const { snapshot, leaves } = search.searcher;
  try {
    return matchesIn({ ...search, searcher: new Searcher(snapshot, new Deadline(limits.quickSearchMs, true)) });
  } catch (error) {
    if (!(error instanceof NeedsWorker)) throw error;
  }
  const { method, path, givenParams } = request;
  const params = givenParams.with({ wt: 'json', 'json.wrf': '' });
  const reply = await core.searchApart({ method, path, params, headers: {}, bodies: [] });
  if (reply.status === 200 && reply.body instanceof Uint8Array) return unpack(reply.body, leaves);
  await answerOf(core.name, reply);
  throw new SolrError(503, `${path} has just been redefined. Try again.`);
}
