// The syntax of `fl`.
import { badRequest } from '../../base/errors.ts';

export type FieldListItem<Computed> =
  | { readonly kind: 'name'; readonly name: string; readonly alias?: string }
  | { readonly kind: 'glob'; readonly pattern: string }
  /** `text` is what stands between the brackets. */
  | { readonly kind: 'transformer'; readonly text: string; readonly alias?: string }
  | { readonly kind: 'function'; readonly text: string; readonly value: Computed; readonly alias?: string };

/** Reads the function that starts at `start`, and says where it ends. */
export type FunctionReader<Computed> = (text: string, start: number) => { value: Computed; end: number };

const SEPARATORS = /[\s,]*/y;
const ALIAS = /([\p{L}_$][\p{L}\p{N}_$.-]*)\s*:\s*/uy;
const NAME = /[\p{L}_$][\p{L}\p{N}_$.-]*(?=[\s,]|$)/uy;
const GLOB = /[\p{L}_$*?][\p{L}\p{N}_$.*?-]*(?=[\s,]|$)/uy;
const TRANSFORMER = /\[((?:[^\]'"]|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")*)\]/y;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

export function parseFieldList<Computed>(
  text: string,
  readFunction: FunctionReader<Computed>,
): FieldListItem<Computed>[] {
  const items: FieldListItem<Computed>[] = [];
  let at = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    const found = matchAt(pattern, text, at);
    at += found?.[0].length ?? 0;
    return found;
  };
  for (take(SEPARATORS); at < text.length; take(SEPARATORS)) {
    const alias = take(ALIAS)?.[1];
    const name = text[at] === '$' ? undefined : take(NAME)?.[0];
    const pattern = name === undefined && alias === undefined && text[at] !== '$' ? take(GLOB)?.[0] : undefined;
    if (name !== undefined) items.push({ kind: 'name', name, alias });
    else if (pattern !== undefined) items.push({ kind: 'glob', pattern });
    else if (text[at] === '[') {
      const inner = take(TRANSFORMER)?.[1];
      if (inner === undefined)
        throw badRequest(`Error parsing fl "${text}": the [ at position ${at + 1} is not closed.`);
      items.push({ kind: 'transformer', text: inner, alias });
    } else {
      const { value, end } = readFunction(text, at);
      items.push({ kind: 'function', text: text.slice(at, end).trim(), value, alias });
      at = end;
    }
  }
  return items;
}
