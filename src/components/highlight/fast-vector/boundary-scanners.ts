import type { Params } from '../../../base/params.ts';
import { boundaryFinder } from '../boundaries/types.ts';
import type { PluginKind } from '../plugins.ts';

/** Widens a fragment so that it cuts no word. */
export interface BoundaryScanner {
  start(text: string, offset: number): number;
  end(text: string, offset: number): number;
}

function simpleScanner(params: Params): BoundaryScanner {
  const reach = params.int('hl.bs.maxScan', 10);
  const characters = params.get('hl.bs.chars', '.,!? \t\n');
  return {
    start(text, offset) {
      let at = offset;
      for (; at > 0 && offset - at < reach; at--) if (characters.includes(text[at - 1])) return at;
      return at === 0 ? 0 : offset;
    },
    end(text, offset) {
      for (let at = offset; at < text.length && at - offset < reach; at++) if (characters.includes(text[at])) return at;
      return offset;
    },
  };
}

function breakIteratorScanner(params: Params): BoundaryScanner {
  const find = boundaryFinder(params.get('hl.bs.type', 'WORD').toUpperCase(), params);
  return {
    start: (text, offset) => (offset === 0 ? 0 : find(text.slice(0, offset)).preceding(offset)),
    end: (text, offset) => (offset === text.length ? offset : offset + find(text.slice(offset)).following(0)),
  };
}

export const BOUNDARY_SCANNERS: PluginKind<BoundaryScanner> = {
  tag: 'boundaryScanner',
  parameter: 'hl.boundaryScanner',
  classes: new Map([
    ['SimpleBoundaryScanner', simpleScanner],
    ['BreakIteratorBoundaryScanner', breakIteratorScanner],
  ]),
};
