// The declarations of an XSLT 1.0 stylesheet, with those of the files that it includes and imports.
import { posix } from 'node:path';
import type { Element, Node } from '@xmldom/xmldom';
import { badRequest } from '../../base/errors.ts';
import type { Resources } from '../../base/resources.ts';
import { childrenOf, isElement, parseDom } from './xpath.ts';

const XSLT_NAMESPACE = 'http://www.w3.org/1999/XSL/Transform';
const FOLDER = 'xslt/';

export interface Rule {
  /** An expression for all the nodes that the rule matches. */
  readonly matches: string;
  readonly mode: string | null;
  readonly template: Element;
  readonly precedence: number;
  readonly priority: number;
}

export const isInstruction = (node: Node): node is Element => isElement(node) && node.namespaceURI === XSLT_NAMESPACE;

export function instructionsIn(parent: Node, name: string): Element[] {
  return childrenOf(parent).filter((node): node is Element => isInstruction(node) && node.localName === name);
}

/** The parts of a pattern between the bars that stand outside brackets and quotes. */
function alternativesOf(pattern: string): string[] {
  const alternatives = [''];
  let depth = 0;
  for (const [token] of pattern.matchAll(/"[^"]*"|'[^']*'|./gs)) {
    depth += Number(token === '[' || token === '(') - Number(token === ']' || token === ')');
    if (token === '|' && depth === 0) alternatives.push('');
    else alternatives[alternatives.length - 1] += token;
  }
  return alternatives.map((alternative) => alternative.trim());
}

export function patternAsExpression(pattern: string): string {
  return alternativesOf(pattern)
    .map((one) => (/^(\/|key\(|id\()/.test(one) ? one : `//${one}`))
    .join('|');
}

function defaultPriority(pattern: string): number {
  if (/^@?(\*|[a-z-]+\(\))$/.test(pattern)) return -0.5;
  if (/^@?[\w.-]+:\*$/.test(pattern)) return -0.25;
  return /^@?[\w.:-]+$/.test(pattern) ? 0 : 0.5;
}

export class Stylesheet {
  /** The winning rule comes first. */
  readonly rules: Rule[] = [];
  /** Top-level elements, the weakest first. */
  readonly #declarations: Element[] = [];
  #precedence = 0;

  constructor(
    readonly name: string,
    private readonly resources: Resources,
  ) {
    this.#load(FOLDER + name, []);
    this.rules.reverse().sort((a, b) => b.precedence - a.precedence || b.priority - a.priority);
  }

  declared(kind: string, name?: string | null): Element[] {
    return this.#declarations.filter(
      (one) => one.localName === kind && (name === undefined || one.getAttribute('name') === name),
    );
  }

  /** An attribute of `<xsl:output>`. */
  output(attribute: string): string | undefined {
    return (
      this.declared('output')
        .findLast((output) => output.hasAttribute(attribute))
        ?.getAttribute(attribute) ?? undefined
    );
  }

  #load(file: string, parents: readonly string[]): void {
    const path = posix.normalize(file);
    if (!path.startsWith(FOLDER) || !this.resources.exists(path)) {
      throw badRequest(`The configset has no stylesheet "${file}". Stylesheets belong in its ${FOLDER} folder.`);
    }
    if (parents.includes(path)) throw badRequest(`The stylesheet ${path} includes itself.`);
    const root = parseDom(this.resources.text(path), path).documentElement;
    if (root?.namespaceURI !== XSLT_NAMESPACE) throw badRequest(`${path} does not start with <xsl:stylesheet>.`);
    for (const element of childrenOf(root).filter(isInstruction)) {
      if (element.localName === 'import' || element.localName === 'include') {
        this.#load(posix.join(posix.dirname(path), element.getAttribute('href') ?? ''), [...parents, path]);
        if (element.localName === 'import') this.#precedence++;
      }
      this.#declarations.push(element);
      const pattern = element.localName === 'template' && element.getAttribute('match');
      for (const alternative of pattern ? alternativesOf(pattern) : []) {
        this.rules.push({
          matches: patternAsExpression(alternative),
          mode: element.getAttribute('mode'),
          template: element,
          precedence: this.#precedence,
          priority: Number(element.getAttribute('priority') ?? defaultPriority(alternative)),
        });
      }
    }
  }
}
