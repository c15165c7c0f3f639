import { formatFloat } from '../base/value-text.ts';

/** How a score came about, in Lucene's form. */
export interface Explanation {
  readonly isMatch: boolean;
  readonly value: number;
  /** The value is a count, and prints without a decimal point. */
  readonly isCount?: boolean;
  readonly description: string;
  readonly details: readonly Explanation[];
}

export function match(value: number, description: string, details: readonly Explanation[] = []): Explanation {
  return { isMatch: true, value: Math.fround(value), description, details };
}

export function count(value: number, description: string): Explanation {
  return { isMatch: true, value, isCount: true, description, details: [] };
}

export function noMatch(description: string, details: readonly Explanation[] = []): Explanation {
  return { isMatch: false, value: 0, description, details };
}

export function formatExplanation(explanation: Explanation, depth: number = 0): string {
  const { value, isCount, description, details } = explanation;
  const line = `${'  '.repeat(depth)}${isCount ? value : formatFloat(value)} = ${description}\n`;
  return line + details.map((detail) => formatExplanation(detail, depth + 1)).join('');
}
