// Takes out of a query what Lucene's flexible parser has and Solr's syntax lacks.
import { badRequest } from '../../base/errors.ts';
import { limits } from '../../base/limits.ts';
import { type Argument, parseCall } from './interval-query.ts';

/** An interval function, or `(clauses)@least`. */
export type Extension = { readonly call: Argument } | { readonly clauses: string; readonly least: number };

/** With a number after it, this character of private use stands for an extension while the rest is parsed. */
const MARK = '\uE000';
const QUOTED = String.raw`"(?:\\.|[^"\\])*"?`;
const PARTS = [
  String.raw`\\.`,
  QUOTED,
  String.raw`(?<call>\bfn:\w+\s*\()`,
  String.raw`(?<=(?:^|[\s(])[+-]?)(?<field>[\p{L}_][\p{L}\d_.$]*)(?:=|(?<comparison>[<>]=?)(?<value>${QUOTED}|[^\s()^]+))`,
  String.raw`\(`,
  String.raw`\)(?:@(?<least>\d+))?`,
].join('|');

function rangeOf(comparison: string, value: string): string {
  const isInclusive = comparison.endsWith('=');
  return comparison.startsWith('>')
    ? `${isInclusive ? '[' : '{'}${value} TO *]`
    : `[* TO ${value}${isInclusive ? ']' : '}'}`;
}

/** Comparisons, such as `price>=3` and `title=oil`, are rewritten. The other extensions become marks. */
export function withoutExtensions(query: string): { rest: string; extensions: Map<string, Extension> } {
  const text = query.replaceAll(MARK, ' ');
  const extensions = new Map<string, Extension>();
  const markOf = (extension: Extension): string => {
    const mark = MARK + extensions.size;
    extensions.set(mark, extension);
    return mark;
  };
  const pattern = new RegExp(PARTS, 'gu');
  const opened: number[] = [];
  let [rest, copied] = ['', 0];
  for (let found; (found = pattern.exec(text)); copied = pattern.lastIndex) {
    const { call, field, comparison, value, least } = found.groups ?? {};
    rest += text.slice(copied, found.index);
    if (found[0] === '(') opened.push(rest.length);
    if (opened.length > limits.queryDepth)
      throw badRequest(`Brackets nest more than ${limits.queryDepth} deep (limit queryDepth).`);
    const start = found[0].startsWith(')') ? opened.pop() : undefined;
    if (call) {
      const parsed = parseCall(text, found.index);
      rest += markOf({ call: parsed.call });
      pattern.lastIndex = parsed.end;
    } else if (least && start !== undefined) {
      rest = rest.slice(0, start) + markOf({ clauses: rest.slice(start + 1), least: Number(least) });
    } else {
      rest += field ? `${field}:${comparison ? rangeOf(comparison, value) : ''}` : found[0];
    }
  }
  return { rest: rest + text.slice(copied), extensions };
}
