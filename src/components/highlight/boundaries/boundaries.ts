/** The places where one text may be cut. Its start and end are always among them. */
export interface Boundaries {
  /** The last boundary before `offset`, which is above 0. */
  preceding(offset: number): number;
  /** The first boundary after `offset`, which is below the text's length. */
  following(offset: number): number;
}

export type BoundaryFinder = (text: string) => Boundaries;

export const wholeText: BoundaryFinder = (text) => ({ preceding: () => 0, following: () => text.length });

/** Cuts after each occurrence of one character. As in Lucene, the search goes by where that character is, not the cut. */
export function afterSeparator(separator: string): BoundaryFinder {
  return (text) => ({
    preceding: (offset) => (offset < 1 ? 0 : text.lastIndexOf(separator, offset - 1) + 1),
    following: (offset) => text.indexOf(separator, offset + 1) + 1 || text.length,
  });
}
