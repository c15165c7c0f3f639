// Filters that make their tokens from the stream as a whole.
import { sortTerms } from '../../base/term-order.ts';
import { boundedInt, singleCharacter } from '../arguments.ts';
import type { Factory, FactoryContext, TokenFilter } from '../components.ts';
import { createToken } from '../token.ts';
import { flattenGraph, tokensByPosition } from './graph.ts';
import { minHashFilter } from './min-hash.ts';

function fingerprintFilter({ args }: FactoryContext): TokenFilter {
  const longest = args.int('maxOutputTokenSize', 1024);
  const separator = singleCharacter(args, 'separator', ' ');
  return {
    apply(stream) {
      const text = [...new Set(stream.tokens.map((token) => token.text))].sort().join(separator);
      stream.tokens =
        stream.tokens.length > 0 && text.length <= longest
          ? [createToken(text, 0, stream.endOffset, 'fingerprint')]
          : [];
    },
  };
}

/** One token for each path through the graph. */
function concatenateGraphFilter({ args }: FactoryContext): TokenFilter {
  const separator = args.get('tokenSeparator', args.bool('preserveSep', true) ? '\x1f' : '').slice(0, 1);
  const keepsHoles = args.bool('preservePositionIncrements', true);
  const mostPaths = boundedInt(args, 'maxGraphExpansions', 10_000, 1);
  return {
    apply(stream) {
      const leaving = tokensByPosition(stream.tokens);
      const lastStart = [...leaving.keys()].at(-1) ?? -1;
      const pathsTo = new Map([[0, ['']]]);
      const whole = new Set<string>();
      const extend = (paths: string[], text: string, to: number): void => {
        const longer = pathsTo.get(to) ?? [];
        pathsTo.set(to, longer);
        for (const path of paths) {
          if (to > lastStart) whole.add(path + text + (keepsHoles ? separator.repeat(stream.trailingPositions) : ''));
          else if (longer.length < mostPaths) longer.push(path + text);
        }
      };
      for (let node = 0; node <= lastStart; pathsTo.delete(node++)) {
        const paths = pathsTo.get(node) ?? [];
        const tokens = leaving.get(node);
        if (!tokens) extend(paths, keepsHoles ? separator : '', node + 1);
        for (const { text, positionLength } of tokens ?? []) {
          extend(paths, node + positionLength > lastStart ? text : text + separator, node + positionLength);
        }
      }
      stream.tokens = sortTerms([...whole])
        .slice(0, mostPaths)
        .map((text, index) => ({ ...createToken(text, 0, stream.endOffset), positionIncrement: index === 0 ? 1 : 0 }));
      stream.trailingPositions = 0;
    },
  };
}

export const WHOLE_STREAM_FILTERS: readonly Factory<TokenFilter>[] = [
  {
    name: 'flattenGraph',
    className: 'FlattenGraphFilterFactory',
    stage: 'core.FlattenGraphFilter',
    create: () => ({ apply: flattenGraph }),
  },
  {
    name: 'fingerprint',
    className: 'FingerprintFilterFactory',
    stage: 'miscellaneous.FingerprintFilter',
    accepts: ['maxOutputTokenSize', 'separator'],
    create: fingerprintFilter,
  },
  {
    name: 'concatenateGraph',
    className: 'ConcatenateGraphFilterFactory',
    stage: 'miscellaneous.ConcatenateGraphFilter',
    accepts: ['tokenSeparator', 'preserveSep', 'preservePositionIncrements', 'maxGraphExpansions'],
    create: concatenateGraphFilter,
  },
  {
    name: 'minHash',
    className: 'MinHashFilterFactory',
    stage: 'minhash.MinHashFilter',
    accepts: ['hashCount', 'bucketCount', 'hashSetSize', 'withRotation'],
    create: minHashFilter,
  },
];
