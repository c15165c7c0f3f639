// Runs an XSLT 1.0 stylesheet. It reads no file and no URL: there is no document() and there are no extensions.
import type { Document, Element, Node } from '@xmldom/xmldom';
import { badRequest, messageOf, SolrError } from '../../base/errors.ts';
import { lazy } from '../../base/package.ts';
import { type ResultElement, resultElement, textIn } from './result.ts';
import { instructionsIn, isInstruction, patternAsExpression, type Stylesheet } from './stylesheet.ts';
import {
  childrenOf,
  type Focus,
  type HostFunction,
  isElement,
  isText,
  toXPathValue,
  XPathEvaluator,
  type XPathValue,
} from './xpath.ts';

type Variables = Focus['variables'];
type Instruction = (element: Element, focus: Focus, out: ResultElement) => void;

const NO_ARGUMENTS: Variables = new Map();
const nameOf = (element: Element): string => element.getAttribute('name') ?? '';
const namespaceAttribute = (name: string): string => (name.includes(':') ? `xmlns:${name.split(':')[0]}` : 'xmlns');

function formatNumber(value: number, pattern: string): string {
  const [, prefix, whole, fraction = '', suffix] = /^([^#0,.]*)([#0,]*)(?:\.([#0]*))?([^;]*)/.exec(pattern) ?? [];
  const digits = Math.abs(pattern.includes('%') ? value * 100 : value).toLocaleString('en-US', {
    useGrouping: whole.includes(','),
    minimumIntegerDigits: Math.max(1, whole.split('0').length - 1),
    minimumFractionDigits: fraction.split('0').length - 1,
    maximumFractionDigits: fraction.length,
  });
  return Number.isNaN(value) ? 'NaN' : `${value < 0 ? '-' : ''}${prefix}${digits}${suffix}`;
}

export class Transformation {
  readonly #globals = new Map<string, () => XPathValue>();
  readonly #root: Focus;
  readonly #matched = new Map<string, Set<Node>>();
  readonly #ids = new Map<Node, string>();
  /** The trees of variables that were built and not selected. */
  readonly #fragments = new Map<XPathValue, ResultElement>();
  readonly #xpath = new XPathEvaluator(
    new Map<string, HostFunction>([
      ['current', (_, focus) => [focus.node]],
      ['format-number', ([value, pattern]) => formatNumber(value.numberValue(), pattern.stringValue())],
      ['generate-id', (args, _, node) => this.#idOf(args.length > 0 ? args[0].toArray?.()[0] : node)],
      ['key', ([name, value]) => this.#withKey(name.stringValue(), value)],
    ]),
  );

  constructor(
    private readonly stylesheet: Stylesheet,
    source: Document,
  ) {
    this.#root = { node: source, position: 1, size: 1, variables: this.#globals };
    for (const element of [...stylesheet.declared('param'), ...stylesheet.declared('variable')]) {
      this.#globals.set(
        nameOf(element),
        lazy(() => this.#valueOf(element, this.#root)),
      );
    }
    const listed = (kind: string): string[] =>
      stylesheet.declared(kind).flatMap((one) => (one.getAttribute('elements') ?? '').split(/\s+/));
    const [stripped, preserved] = [listed('strip-space'), listed('preserve-space')];
    for (const element of stripped.length > 0 ? Array.from(source.getElementsByTagName('*')) : []) {
      if (preserved.includes(element.nodeName) || !(stripped.includes('*') || stripped.includes(element.nodeName)))
        continue;
      for (const child of childrenOf(element))
        if (isText(child) && !child.nodeValue?.trim()) element.removeChild(child);
    }
  }

  run(): ResultElement {
    const out = resultElement();
    this.#apply([this.#root.node], null, NO_ARGUMENTS, out);
    return out;
  }

  readonly #instructions: Readonly<Record<string, Instruction>> = {
    'apply-templates': (element, focus, out) =>
      this.#apply(this.#sorted(element, focus), element.getAttribute('mode'), this.#arguments(element, focus), out),
    'call-template': (element, focus, out) => {
      const template = this.stylesheet.declared('template', nameOf(element)).at(-1);
      if (!template) throw new Error(`there is no template named "${nameOf(element)}"`);
      this.#body(template, { ...focus, variables: this.#globals }, out, this.#arguments(element, focus));
    },
    'for-each': (element, focus, out) =>
      this.#sorted(element, focus).forEach((node, i, all) =>
        this.#body(element, { ...focus, node, position: i + 1, size: all.length }, out),
      ),
    if: (element, focus, out) => {
      if (this.#evaluate(element, 'test', focus).booleanValue()) this.#body(element, focus, out);
    },
    choose: (element, focus, out) => {
      const holds = (when: Element): boolean => this.#evaluate(when, 'test', focus).booleanValue();
      const branch = instructionsIn(element, 'when').find(holds) ?? instructionsIn(element, 'otherwise').at(0);
      if (branch) this.#body(branch, focus, out);
    },
    'value-of': (element, focus, out) =>
      this.#text(element, this.#evaluate(element, 'select', focus).stringValue(), out),
    text: (element, _, out) => this.#text(element, element.textContent ?? '', out),
    element: (element, focus, out) => {
      const name = this.#interpolate(element, nameOf(element), focus);
      const namespace =
        element.getAttribute('namespace') ?? element.lookupNamespaceURI(name.includes(':') ? name.split(':')[0] : '');
      this.#body(element, focus, this.#startElement(name, namespace, out));
    },
    attribute: (element, focus, out) =>
      out.attributes.set(this.#interpolate(element, nameOf(element), focus), textIn(this.#fragment(element, focus))),
    comment: (element, focus, out) =>
      out.children.push({ markup: `<!--${textIn(this.#fragment(element, focus)).replace(/-(?=-|$)/g, '- ')}-->` }),
    'processing-instruction': (element, focus, out) =>
      out.children.push({
        markup: `<?${nameOf(element)} ${textIn(this.#fragment(element, focus)).replaceAll('?>', '? >')}?>`,
      }),
    copy: (element, focus, out) => this.#body(element, focus, this.#copy(focus.node, out)),
    'copy-of': (element, focus, out) => {
      const value = this.#evaluate(element, 'select', focus);
      if (value.toArray) for (const node of value.toArray()) this.#deepCopy(node, out);
      else out.children.push(...(this.#fragments.get(value)?.children ?? [value.stringValue()]));
    },
    message: (element, focus) => {
      if (element.getAttribute('terminate') === 'yes') throw new Error(textIn(this.#fragment(element, focus)));
    },
    // Its parent reads it.
    sort: () => undefined,
  };

  #evaluate(element: Element, attribute: string, focus: Focus): XPathValue {
    return this.#xpath.evaluate(element.getAttribute(attribute) ?? '.', element, focus);
  }

  #interpolate(element: Element, template: string, focus: Focus): string {
    return template.replace(/\{\{|\}\}|\{((?:"[^"]*"|'[^']*'|[^}"'])*)\}/g, (match, expression?: string) =>
      expression === undefined ? match[0] : this.#xpath.evaluate(expression, element, focus).stringValue(),
    );
  }

  #nodesMatching(expression: string, place: Element): Set<Node> {
    let nodes = this.#matched.get(expression);
    if (!nodes) this.#matched.set(expression, (nodes = new Set(this.#xpath.select(expression, place, this.#root))));
    return nodes;
  }

  #idOf(node: Node | undefined): string {
    if (node && !this.#ids.has(node)) this.#ids.set(node, `n${this.#ids.size}`);
    return (node && this.#ids.get(node)) ?? '';
  }

  #withKey(name: string, wanted: XPathValue): Node[] {
    const texts = (value: XPathValue): string[] =>
      value.toArray?.().map((node) => node.textContent ?? '') ?? [value.stringValue()];
    const keys = new Set(texts(wanted));
    return this.stylesheet
      .declared('key', name)
      .flatMap((key) =>
        [...this.#nodesMatching(patternAsExpression(key.getAttribute('match') ?? ''), key)].filter((node) =>
          texts(this.#evaluate(key, 'use', { ...this.#root, node })).some((text) => keys.has(text)),
        ),
      );
  }

  #sorted(element: Element, focus: Focus): Node[] {
    let nodes = this.#xpath.select(element.getAttribute('select') ?? 'node()', element, focus);
    for (const sort of instructionsIn(element, 'sort').reverse()) {
      const sign = sort.getAttribute('order') === 'descending' ? -1 : 1;
      const compare = (a: XPathValue, b: XPathValue): number =>
        sort.getAttribute('data-type') === 'number'
          ? a.numberValue() - b.numberValue()
          : a.stringValue().localeCompare(b.stringValue(), 'en');
      nodes = nodes
        .map((node, i, all) => ({
          node,
          key: this.#evaluate(sort, 'select', { ...focus, node, position: i + 1, size: all.length }),
        }))
        .sort((a, b) => sign * compare(a.key, b.key))
        .map(({ node }) => node);
    }
    return nodes;
  }

  #apply(nodes: readonly Node[], mode: string | null, args: Variables, out: ResultElement): void {
    nodes.forEach((node, i) => {
      const rule = this.stylesheet.rules.find(
        (one) => one.mode === mode && this.#nodesMatching(one.matches, one.template).has(node),
      );
      if (rule) this.#body(rule.template, { ...this.#root, node, position: i + 1, size: nodes.length }, out, args);
      else if (isText(node) || node.nodeType === node.ATTRIBUTE_NODE) out.children.push(node.nodeValue ?? '');
      else this.#apply(childrenOf(node), mode, NO_ARGUMENTS, out);
    });
  }

  #arguments(element: Element, focus: Focus): Variables {
    return new Map(
      instructionsIn(element, 'with-param').map((param) => [nameOf(param), lazy(() => this.#valueOf(param, focus))]),
    );
  }

  #valueOf(element: Element, focus: Focus): XPathValue {
    if (element.hasAttribute('select')) return this.#evaluate(element, 'select', focus);
    const fragment = this.#fragment(element, focus);
    const value = toXPathValue(textIn(fragment));
    this.#fragments.set(value, fragment);
    return value;
  }

  #fragment(element: Element, focus: Focus): ResultElement {
    const fragment = resultElement();
    this.#body(element, focus, fragment);
    return fragment;
  }

  #body(parent: Element, start: Focus, out: ResultElement, args: Variables = NO_ARGUMENTS): void {
    let focus = start;
    for (const child of childrenOf(parent)) {
      if (isText(child) && /[^ \t\r\n]/.test(child.nodeValue ?? '')) out.children.push(child.nodeValue ?? '');
      if (!isElement(child)) continue;
      const kind = isInstruction(child as Node) ? (child.localName ?? '') : undefined;
      try {
        if (kind === undefined) this.#literal(child, focus, out);
        else if (kind === 'variable' || kind === 'param') {
          const value = (kind === 'param' && args.get(nameOf(child))?.()) || this.#valueOf(child, focus);
          focus = { ...focus, variables: new Map(focus.variables).set(nameOf(child), () => value) };
        } else if (Object.hasOwn(this.#instructions, kind)) this.#instructions[kind](child, focus, out);
        else throw new Error('this instruction is not supported');
      } catch (error) {
        if (error instanceof SolrError) throw error;
        throw badRequest(
          `Stylesheet ${this.stylesheet.name}, line ${child.lineNumber}, <${child.nodeName}>: ${messageOf(error)}`,
        );
      }
    }
  }

  #literal(element: Element, focus: Focus, out: ResultElement): void {
    const made = this.#startElement(element.nodeName, element.namespaceURI, out);
    for (const { name, value, prefix, namespaceURI } of Array.from(element.attributes)) {
      if (name.startsWith('xmlns') || prefix === 'xsl') continue;
      if (prefix && prefix !== 'xml') made.attributes.set(namespaceAttribute(name), namespaceURI ?? '');
      made.attributes.set(name, this.#interpolate(element, value, focus));
    }
    this.#body(element, focus, made);
  }

  #startElement(name: string, namespace: string | null, out: ResultElement): ResultElement {
    if (!/^[\p{L}_][\p{L}\p{N}_.:-]*$/u.test(name)) throw new Error(`"${name}" cannot be the name of an element`);
    const made = resultElement(name);
    made.attributes.set(namespaceAttribute(name), namespace ?? '');
    out.children.push(made);
    return made;
  }

  #text(element: Element, text: string, out: ResultElement): void {
    out.children.push(element.getAttribute('disable-output-escaping') === 'yes' ? { markup: text, text } : text);
  }

  /** Copies a node without its content, and returns where that content belongs. */
  #copy(node: Node, out: ResultElement): ResultElement {
    if (isElement(node)) return this.#startElement(node.nodeName, node.namespaceURI, out);
    if (isText(node)) out.children.push(node.nodeValue ?? '');
    if (node.nodeType === node.ATTRIBUTE_NODE) out.attributes.set(node.nodeName, node.nodeValue ?? '');
    return out;
  }

  #deepCopy(node: Node, out: ResultElement): void {
    const copy = this.#copy(node, out);
    for (const part of [...(isElement(node) ? Array.from(node.attributes) : []), ...childrenOf(node)])
      this.#deepCopy(part, copy);
  }
}
