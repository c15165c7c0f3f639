import { Params } from '../base/params.ts';
import { TextScanner } from './text-scanner.ts';

const BARE_VALUE = /[^\s}]*/y;

export interface LocalParams {
  /** A name without a value is given as `type`. */
  readonly params: Params;
  /** The offset after the closing brace. */
  readonly end: number;
}

/** Reads the `{!type key=value …}` that starts at `offset`, if one does. `$name` is looked up in `request`. */
export function readLocalParams(text: string, request: Params, offset: number = 0): LocalParams | undefined {
  if (!text.startsWith('{!', offset)) return undefined;
  const scanner = new TextScanner(text, offset + 2);
  const pairs: [string, string][] = [];
  while (!scanner.accept('}')) {
    const name = scanner.identifier();
    if (name === undefined) throw scanner.error('expected the name of a local parameter, or "}".');
    if (text[scanner.offset] !== '=') {
      pairs.push(['type', name]);
      continue;
    }
    const isReference = text[++scanner.offset] === '$';
    if (isReference) scanner.offset++;
    const value = /\s/.test(text.charAt(scanner.offset)) ? '' : (scanner.quoted() ?? scanner.match(BARE_VALUE) ?? '');
    for (const one of isReference ? request.getAll(value) : [value]) pairs.push([name, one]);
  }
  return { params: Params.fromPairs(pairs), end: scanner.offset };
}

/** Splits `{!key=value}rest`, as in `facet.field`. The text is the local parameter `v` when there is one. */
export function splitLocalParams(text: string, request: Params): { localParams: Params; text: string } {
  const local = readLocalParams(text, request);
  if (!local) return { localParams: Params.EMPTY, text };
  return { localParams: local.params, text: local.params.get('v') ?? text.slice(local.end) };
}
