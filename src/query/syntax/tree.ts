// What a query in the standard syntax says, before any schema is consulted.

/** A node that searches one field. */
export type Leaf =
  /** Several words only where white space is left to the analyzer (`sow=false`). */
  | { readonly kind: 'words'; readonly words: readonly string[] }
  | { readonly kind: 'phrase'; readonly text: string; readonly slop?: number }
  | { readonly kind: 'prefix'; readonly text: string }
  /** Patterns keep their escapes. */
  | { readonly kind: 'wildcard' | 'regexp'; readonly pattern: string }
  /** Edits, or below 1 the share of characters that must stay. */
  | { readonly kind: 'fuzzy'; readonly text: string; readonly similarity: number }
  | {
      readonly kind: 'range';
      readonly lower?: string;
      readonly upper?: string;
      readonly includesLower: boolean;
      readonly includesUpper: boolean;
    };

export interface Group {
  readonly kind: 'group';
  readonly clauses: readonly Clause[];
}

export type SyntaxNode =
  | Leaf
  | Group
  | { readonly kind: 'filter'; readonly group: Group }
  | { readonly kind: 'nested'; readonly text: string };

export interface Clause {
  /** The operator between this clause and the one before it. */
  readonly conjunction?: 'AND' | 'OR';
  readonly modifier?: '+' | '-';
  readonly field?: string;
  readonly node: SyntaxNode;
  readonly boost?: { readonly value: number; readonly isConstant: boolean };
}
