import type { DocBlock } from '../doc-block.ts';
import type { DocSet } from '../doc-set.ts';
import { type Explanation, match, noMatch } from '../explanation.ts';
import type { Leaf } from '../leaf.ts';
import { Query, scoreOf, type Weight } from '../query.ts';
import type { Scorer } from '../scorer.ts';
import type { Searcher } from '../searcher.ts';
import type { Hit } from '../top-docs.ts';

class HitsScorer implements Scorer {
  readonly cost: number;
  #next = 0;

  /** `hits` are those of the segment that starts at `base`, in the order of their documents. */
  constructor(
    private readonly hits: readonly Hit[],
    private readonly base: number,
    private readonly boost: number,
  ) {
    this.cost = hits.length;
  }

  /** The first hit from this document of the segment on. */
  #seek(doc: number): Hit | undefined {
    while (this.#next < this.cost && this.hits[this.#next].doc < this.base + doc) this.#next++;
    return this.hits.at(this.#next);
  }

  #add(block: DocBlock, { doc, score }: Hit): void {
    block.docs[block.size] = doc - this.base;
    block.scores[block.size++] = score * this.boost;
  }

  fill(block: DocBlock, from: number, to: number): void {
    block.size = 0;
    for (let hit = this.#seek(from); hit && hit.doc < this.base + to; hit = this.hits.at(++this.#next))
      this.#add(block, hit);
  }

  keep(block: DocBlock): void {
    const { docs, size } = block;
    block.size = 0;
    for (let i = 0; i < size; i++) {
      const hit = this.#seek(docs[i]);
      if (hit?.doc === this.base + docs[i]) this.#add(block, hit);
    }
  }
}

/** A query that chooses its matches from the whole snapshot at once, among the documents that pass its filters. */
export abstract class HitsQuery extends Query {
  #found?: { readonly searcher: Searcher; readonly byLeaf: readonly Hit[][] };

  constructor(readonly filters: readonly Query[]) {
    super();
  }

  /** The matches, in any order. */
  abstract find(searcher: Searcher, allowed: DocSet): Hit[];

  protected abstract explainScore(score: number, doc: number): Explanation;

  /** The live documents that pass the filters. */
  allowed(searcher: Searcher): DocSet {
    return this.filters.reduce((docs, filter) => docs.intersect(searcher.cachedDocSet(filter)), searcher.allDocs());
  }

  weight(searcher: Searcher, boost: number): Weight {
    if (this.#found?.searcher !== searcher) {
      const byLeaf = searcher.leaves.map((): Hit[] => []);
      const hits = this.find(searcher, this.allowed(searcher)).sort((a, b) => a.doc - b.doc);
      for (const hit of hits) byLeaf[searcher.leafOf(hit.doc).index].push(hit);
      this.#found = { searcher, byLeaf };
    }
    const { byLeaf } = this.#found;
    const scorer = ({ index, base }: Leaf, factor: number = boost): Scorer | undefined =>
      byLeaf[index].length > 0 ? new HitsScorer(byLeaf[index], base, factor) : undefined;
    return {
      scorer: (leaf) => scorer(leaf),
      explain: (leaf, doc) => {
        const score = scoreOf(scorer(leaf, 1), doc);
        if (score === undefined) return noMatch(`not among the matches of ${this}`);
        const explanation = this.explainScore(score, leaf.base + doc);
        return boost === 1 ? explanation : match(score * boost, 'product of:', [explanation, match(boost, 'boost')]);
      },
    };
  }
}
