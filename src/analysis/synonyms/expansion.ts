// The two ways of putting synonyms into a stream.
import { createToken, type Token } from '../token.ts';
import type { SynonymMap, SynonymMatch } from './synonym-map.ts';

function synonymToken(text: string, start: number, end: number, madeFrom: Token): Token {
  const token = createToken(text, start, Math.max(start, end), 'SYNONYM');
  if (madeFrom.positionHistory) token.positionHistory = madeFrom.positionHistory;
  return token;
}

/** Adds a side path for each alternative. Each path has its own inner nodes, and all end at one node. */
function addPaths(
  { replacements, keepsOriginal, originals, lastRead }: SynonymMatch,
  firstIncrement: number,
  output: Token[],
): void {
  const { start } = originals[0];
  const { end } = originals[originals.length - 1];
  const paths: (readonly Token[])[] = replacements.map((words) =>
    words.map((word) => synonymToken(word, start, end, lastRead)),
  );
  if (keepsOriginal) paths.push(originals);
  const endNode = paths.reduce((sum, path) => sum + path.length - 1, 1);
  const firstAdded = output.length;
  let innerNodes = 0;
  paths.forEach(([first, ...rest], index) => {
    first.positionIncrement = index === 0 ? firstIncrement : 0;
    first.positionLength = rest.length === 0 ? endNode : innerNodes + 1;
    innerNodes += rest.length;
    output.push(first);
  });
  let node = 0;
  for (const path of paths) {
    for (let i = 1; i < path.length; i++) {
      node++;
      path[i].positionIncrement = 1;
      path[i].positionLength = i === path.length - 1 ? endNode - node : 1;
      output.push(path[i]);
    }
  }
  // Once an original token has gone by, Solr's analysis answers count later synonyms as made from it.
  for (let at = firstAdded + 1; lastRead.positionHistory && at < output.length; at++) {
    if (!originals.includes(output[at])) output[at].positionHistory = output[at - 1].positionHistory;
  }
}

export function expandToGraph(tokens: readonly Token[], synonyms: SynonymMap): Token[] {
  const output: Token[] = [];
  for (let at = 0; at < tokens.length;) {
    const match = synonyms.match(tokens, at);
    if (match) addPaths(match, output.at(-1)?.positionLength ?? 1, output);
    else output.push(tokens[at]);
    at += match?.originals.length ?? 1;
  }
  return output;
}

/** The older way: a synonym's Nth word is stacked on the Nth token from where the match began. */
export function expandToStacks(tokens: readonly Token[], synonyms: SynonymMap): Token[] {
  const stacks: Token[][] = [];
  const replaced = new Set<Token>();
  for (let at = 0; at < tokens.length;) {
    const match = synonyms.match(tokens, at);
    if (!match) {
      at++;
      continue;
    }
    const { replacements, keepsOriginal, originals, lastRead } = match;
    for (const words of replacements) {
      words.forEach((word, index) => {
        const under = tokens[Math.min(at + index, tokens.length - 1)];
        const spansMatch = words.length === 1;
        const token = synonymToken(
          word,
          under.start,
          spansMatch ? originals[originals.length - 1].end : under.end,
          keepsOriginal || index >= originals.length ? under : lastRead,
        );
        if (spansMatch && keepsOriginal) token.positionLength = originals.length;
        (stacks[at + index] ??= []).push(token);
      });
    }
    if (!keepsOriginal) for (const token of originals) replaced.add(token);
    at += originals.length;
  }
  const output: Token[] = [];
  for (let at = 0; at < Math.max(tokens.length, stacks.length); at++) {
    const slotStart = output.length;
    if (at < tokens.length && !replaced.has(tokens[at])) output.push(tokens[at]);
    for (const token of stacks[at] ?? []) {
      token.positionIncrement = output.length === slotStart ? 1 : 0;
      output.push(token);
    }
  }
  return output;
}
