import type { EditLimits } from '../../search/edit-automaton.ts';
import type { KeyLists, Span } from './key-lists.ts';

/** The keys that begin with something within a few edits of `word`. It walks the sorted keys as if they were a trie. */
export function fuzzyPrefixes(lists: KeyLists, word: string, limits: EditLimits): Span[] {
  const { maxEdits, prefixLength, transpositions } = limits;
  const wanted = Array.from(word).slice(prefixLength);
  const fixed = Array.from(word).slice(0, prefixLength).join('');
  const spans: Span[] = [];
  // A row holds the edits between the path and each beginning of the word.
  const pending = [{ path: fixed, last: '', row: [0, ...wanted.map((_, i) => i + 1)], before: [] as number[] }];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const { path, last, row, before } = node;
    const [from, to] = lists.startingWith(path);
    if (row[wanted.length] <= maxEdits) {
      spans.push([from, to]);
      continue;
    }
    for (let at = lists.keys[from] === path ? from + 1 : from; at < to;) {
      const character = String.fromCodePoint(lists.keys[at].codePointAt(path.length) ?? 0);
      const next = [row[0] + 1];
      for (const [i, expected] of wanted.entries()) {
        const isSwap = transpositions && i > 0 && expected === last && wanted[i - 1] === character;
        const replaced = row[i] + Number(expected !== character);
        next.push(Math.min(next[i] + 1, row[i + 1] + 1, replaced, isSwap ? before[i - 1] + 1 : Infinity));
      }
      if (next.some((edits) => edits <= maxEdits)) {
        pending.push({ path: path + character, last: character, row: next, before: row });
      }
      at = lists.startingWith(path + character)[1];
    }
  }
  return spans;
}
