import type { Params } from '../../base/params.ts';
import { boundedInt, singleCharacter } from '../arguments.ts';
import type { Tokenizer } from '../components.ts';
import { createToken, streamOf } from '../token.ts';

/** Gives a path and each of its ancestors, all at one position. With `reverse`, ancestors are endings. */
export function pathHierarchyTokenizer(args: Params): Tokenizer {
  const delimiter = singleCharacter(args, 'delimiter', '/');
  const replacement = singleCharacter(args, 'replace', delimiter);
  const isReversed = args.bool('reverse', false);
  const skip = boundedInt(args, 'skip', 0, 0);
  return {
    ...(isReversed && { stage: 'path.ReversePathHierarchyTokenizer' }),
    tokenize(text) {
      const cuts = [0];
      for (let at = 1; at <= text.length; at++) {
        if (at === text.length || text[isReversed ? at - 1 : at] === delimiter) cuts.push(at);
      }
      const replaced = text.split(delimiter).join(replacement);
      const count = cuts.length - 1 - skip;
      const tokens = Array.from({ length: count }, (_, i) => {
        const [start, end] = isReversed ? [cuts[i], cuts[count]] : [cuts[skip], cuts[skip + i + 1]];
        return { ...createToken(replaced.slice(start, end), start, end), positionIncrement: i === 0 ? 1 : 0 };
      });
      return streamOf(tokens, text.length);
    },
  };
}
