// Token streams seen as graphs: positions are nodes, and each token is an edge.
import type { Token, TokenStream } from '../token.ts';

/** The tokens that leave each position, in order of position. */
export function tokensByPosition(tokens: readonly Token[]): Map<number, Token[]> {
  const leaving = new Map<number, Token[]>();
  let position = -1;
  for (const token of tokens) {
    position = Math.max(0, position + token.positionIncrement);
    const others = leaving.get(position);
    if (others) others.push(token);
    else leaving.set(position, [token]);
  }
  return leaving;
}

/** Lays a graph's side paths over one another, because an index records no position lengths. */
export function flattenGraph(stream: TokenStream): void {
  const { tokens } = stream;
  if (tokens.every((token) => token.positionLength === 1 && token.positionIncrement === 1)) return;
  // A node's flat position is the length of the longest path to it.
  const flat: number[] = [];
  const edges: { token: Token; from: number; to: number }[] = [];
  let previous = -1;
  let nearestEnd = 0;
  let furthest = 0;
  flat[0] = 0;
  for (const [node, leaving] of tokensByPosition(tokens)) {
    flat[node] ??= nearestEnd < node ? flat[nearestEnd] + 1 : furthest;
    if (previous < 0 && node > 0) flat[node] = 1;
    nearestEnd = Infinity;
    for (const token of leaving) {
      const to = node + token.positionLength;
      flat[to] = Math.max(flat[to] ?? 0, flat[node] + 1);
      furthest = Math.max(furthest, flat[to]);
      nearestEnd = Math.min(nearestEnd, to);
      edges.push({ token, from: flat[node], to });
    }
    previous = node;
  }
  // Tokens that share a flat node must share its offset.
  const starts: number[] = [];
  const ends: number[] = [];
  for (const { token, from, to } of edges) {
    starts[from] = Math.max(starts[from] ?? 0, token.start);
    ends[flat[to]] = Math.min(ends[flat[to]] ?? Infinity, token.end);
  }
  let position = -1;
  let start = 0;
  stream.tokens = edges
    .sort((a, b) => a.from - b.from)
    .map(({ token, from, to }) => {
      token.start = start = Math.max(start, starts[from]);
      token.end = Math.max(start, ends[flat[to]]);
      token.positionIncrement = from - position;
      token.positionLength = flat[to] - from;
      position = from;
      return token;
    });
}
