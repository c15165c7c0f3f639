import { lazy } from '../../base/package.ts';
import type { Scan } from './spans.ts';

const INSIDE = 1;
const OUTSIDE = 2;

/** Makes scans for runs of the characters that `member` matches. A run is cut once it has `longest` units. */
export function runsOf(member: RegExp): (longest: number) => Scan {
  const unitKinds = lazy(() => new Uint8Array(0x10000));

  function classify(point: number): number {
    const kind = member.test(String.fromCodePoint(point)) ? INSIDE : OUTSIDE;
    if (point < 0xd800 || (point >= 0xe000 && point <= 0xffff)) unitKinds()[point] = kind;
    return kind;
  }

  return (longest) => (text, spans) => {
    const kinds = unitKinds();
    let written = 0;
    let start = 0;
    for (let at = 0; at < text.length;) {
      const before = at;
      let kind = kinds[text.charCodeAt(at++)];
      if (kind === 0) {
        const point = text.codePointAt(before) ?? 0;
        if (point > 0xffff) at++;
        kind = classify(point);
      }
      if (kind === INSIDE && at - start < longest && at < text.length) continue;
      const end = kind === INSIDE ? at : before;
      if (end > start) {
        spans[written++] = start;
        spans[written++] = end;
      }
      start = at;
    }
    return written >> 1;
  };
}

/** The inside of a character class for Java's `Character.isWhitespace`, which leaves out the no-break spaces. */
export const JAVA_WHITESPACE = '\\t-\\r\\x1c-\\x20\\u1680\\u2000-\\u2006\\u2008-\\u200a\\u2028\\u2029\\u205f\\u3000';

export const letterRuns: (longest: number) => Scan = runsOf(/\p{L}/u);
export const nonWhitespaceRuns: (longest: number) => Scan = runsOf(new RegExp(`[^${JAVA_WHITESPACE}]`));
export const nonUnicodeWhitespaceRuns: (longest: number) => Scan = runsOf(/\P{White_Space}/u);
