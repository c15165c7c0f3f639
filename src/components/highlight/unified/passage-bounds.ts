import { badRequest } from '../../../base/errors.ts';
import type { Params } from '../../../base/params.ts';
import { floorIndex } from '../../../index/int-list.ts';
import { type Boundaries, type BoundaryFinder, wholeText } from '../boundaries/boundaries.ts';
import { boundaryFinder } from '../boundaries/types.ts';

const { fround } = Math;

export interface PassageSize {
  readonly find: BoundaryFinder;
  /** Characters to aim for in front of a match and behind it. */
  readonly before: number;
  readonly after: number;
  /** Characters to aim for in a passage without a match. */
  readonly whole: number;
  /** Whether the aims are least lengths; if not, the nearest boundary serves. */
  readonly isMinimum: boolean;
}

export function readPassageSize(params: Params): PassageSize {
  const type = params.get('hl.bs.type', 'SENTENCE');
  const size = type === 'WHOLE' ? 0 : params.int('hl.fragsize', 70);
  const find = size === 0 ? wholeText : boundaryFinder(type, params);
  if (size <= 1) return { find, before: 0, after: 0, whole: 1, isMinimum: true };
  const ratio = fround(params.float('hl.fragAlignRatio', 0.33));
  if (!(ratio >= 0 && ratio <= 1)) throw badRequest('hl.fragAlignRatio must be between 0 and 1.');
  return {
    find,
    before: Math.trunc(fround(size * ratio)),
    after: Math.trunc(fround(size * fround(1 - ratio))),
    whole: size,
    isMinimum: params.bool('hl.fragsizeIsMinimum', true),
  };
}

/** Where passages start and end in a field's values, joined by one character. No passage spans two values. */
export class PassageBounds {
  readonly #starts: number[] = [];
  #index = -1;
  #boundaries: Boundaries = wholeText('');

  constructor(
    private readonly values: readonly string[],
    private readonly size: PassageSize,
  ) {
    values.reduce((start, value) => (this.#starts.push(start), start + value.length + 1), 0);
  }

  /** Moves to the value that holds `offset`, and returns where it starts. */
  #enter(offset: number): number {
    const index = floorIndex(this.#starts, offset);
    if (index !== this.#index) [this.#index, this.#boundaries] = [index, this.size.find(this.values[index])];
    return this.#starts[index];
  }

  /** The start of a passage for a match that begins before `offset`. */
  startBefore(offset: number): number {
    const base = this.#enter(offset - 1);
    const aim = offset - base - 1 - this.size.before;
    // Solr lets such a passage begin with the separator, which shows as an empty snippet in front of it.
    if (aim <= 0) return this.size.whole > 1 ? base - 1 : base;
    const earlier = this.#boundaries.preceding(aim + 1);
    if (earlier === aim || this.size.isMinimum) return base + earlier;
    const later = this.#boundaries.following(aim - 1);
    return base + (later - aim < aim - earlier && base + later < offset ? later : earlier);
  }

  /** The end of a passage for a match that reaches `offset`. */
  endAfter(offset: number): number {
    return this.#end(offset, 1 + this.size.after);
  }

  /** The end of a passage without matches that starts at `offset`. */
  endOfPlain(offset: number): number {
    return this.#end(offset, this.size.whole);
  }

  #end(offset: number, distance: number): number {
    const base = this.#enter(offset);
    const { length } = this.values[this.#index];
    const aim = offset - base + distance;
    if (aim >= length) return base + length;
    const later = this.#boundaries.following(aim - 1);
    if (later === aim || this.size.isMinimum) return base + later;
    const earlier = this.#boundaries.preceding(aim);
    return base + (aim - earlier < later - aim && base + earlier > offset ? earlier : later);
  }
}
