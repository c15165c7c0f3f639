import type { Token } from '../../analysis/token.ts';
import { checkClauseCount } from '../limits.ts';

interface Edge {
  readonly token: Token;
  readonly to: number;
}

/** The alternatives that multi-word synonyms and split words leave in a token stream. */
export class TokenGraph {
  /** The edges that leave each node and lie on a path from the first node to the last. */
  readonly #edges = new Map<number, Edge[]>();
  readonly #end: number = 0;

  constructor(
    tokens: readonly Token[],
    private readonly maxPaths: number,
  ) {
    const all: (Edge & { from: number })[] = [];
    let position = -1;
    let increment = 1;
    for (const token of tokens) {
      if (token.positionIncrement > 0 || position < 0) position += increment = Math.max(1, token.positionIncrement);
      // An edge also spans the hole in front of its token, so that stop words do not cut the graph.
      const edge = {
        from: position - increment + 1,
        to: position + token.positionLength,
        token: { ...token, positionIncrement: increment, positionLength: 1 },
      };
      all.push(edge);
      this.#end = Math.max(this.#end, edge.to);
    }
    const reached = new Set([0]);
    for (const { from, to } of all) if (reached.has(from)) reached.add(to);
    for (const edge of all.reverse()) {
      if (!reached.has(edge.from) || (edge.to !== this.#end && !this.#edges.has(edge.to))) continue;
      this.#edges.set(edge.from, [edge, ...(this.#edges.get(edge.from) ?? [])]);
    }
  }

  /** The graph cut at every node that all paths pass through; for each piece, its paths. */
  sections(): Token[][][] {
    const sections: Token[][][] = [];
    for (let start = 0, node = 0, reach = 0; this.#edges.size > 0 && node < this.#end;) {
      for (const { to } of this.#edges.get(node) ?? []) reach = Math.max(reach, to);
      if (++node < reach) continue;
      sections.push(this.paths(start, node));
      start = node;
    }
    return sections;
  }

  paths(from: number = 0, to: number = this.#end): Token[][] {
    const paths: Token[][] = [];
    const path: Token[] = [];
    const pending: [edge: Edge, depth: number][] = [];
    const branch = (node: number): void => {
      for (const edge of this.#edges.get(node)?.toReversed() ?? []) pending.push([edge, path.length]);
    };
    branch(from);
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [edge, depth] = next;
      path.length = depth;
      path.push(edge.token);
      if (edge.to === to) checkClauseCount(paths.push([...path]), this.maxPaths);
      else branch(edge.to);
    }
    return paths;
  }
}
