// XPath 1.0 on a DOM, through the parts of the `xpath` package that are meant for hosts such as XSLT.
import type * as XmlDom from '@xmldom/xmldom';
import type { Document, Element, Node } from '@xmldom/xmldom';
import { badRequest, messageOf } from '../../base/errors.ts';
import { lazy, lazyRequire } from '../../base/package.ts';

export interface XPathValue {
  stringValue(): string;
  numberValue(): number;
  booleanValue(): boolean;
  /** Only a node set has it. */
  toArray?(): Node[];
}

export type HostResult = string | number | boolean | readonly Node[];
export type HostFunction = (args: XPathValue[], focus: Focus, contextNode: Node) => HostResult;

/** Where in the source an instruction runs. */
export interface Focus {
  readonly node: Node;
  readonly position: number;
  readonly size: number;
  readonly variables: ReadonlyMap<string, () => XPathValue>;
}

interface Expression {
  evaluate(context: object): XPathValue;
}

interface XPathPackage {
  XPathParser: new () => { parse(text: string): Expression };
  XPathContext: new (variables: object, namespaces: object, functions: object) => object;
  FunctionResolver: new () => { getFunction(name: string, namespace: string): unknown };
  XString: new (value: string) => XPathValue;
  XNumber: new (value: number) => XPathValue;
  XBoolean: new (value: boolean) => XPathValue;
  XNodeSet: new () => XPathValue & { addArray(nodes: readonly Node[]): void };
}

const xpath: () => XPathPackage = lazyRequire('xpath');
const xmldom: () => typeof XmlDom = lazyRequire('@xmldom/xmldom');
const standardFunctions: () => InstanceType<XPathPackage['FunctionResolver']> = lazy(
  () => new (xpath().FunctionResolver)(),
);

export const isElement = (node: Node): node is Element => node.nodeType === node.ELEMENT_NODE;
export const isText = (node: Node): boolean =>
  node.nodeType === node.TEXT_NODE || node.nodeType === node.CDATA_SECTION_NODE;
export const childrenOf = (node: Node): Node[] => Array.from(node.childNodes ?? []);

export function parseDom(text: string, what: string): Document {
  const onError = (level: string, message: string): void => {
    if (level !== 'warning') throw new Error(message);
  };
  try {
    return new (xmldom().DOMParser)({ onError }).parseFromString(
      text.trimStart().replace(/^<\?xml\s[^>]*>\s*/, ''),
      'text/xml',
    );
  } catch (error) {
    throw badRequest(`Cannot parse ${what} as XML: ${messageOf(error)}`);
  }
}

export function toXPathValue(value: HostResult): XPathValue {
  const { XString, XNumber, XBoolean, XNodeSet } = xpath();
  if (typeof value === 'string') return new XString(value);
  if (typeof value === 'number') return new XNumber(value);
  if (typeof value === 'boolean') return new XBoolean(value);
  const nodes = new XNodeSet();
  nodes.addArray(value);
  return nodes;
}

export class XPathEvaluator {
  readonly #parser: { parse(text: string): Expression } = new (xpath().XPathParser)();
  readonly #parsed = new Map<string, Expression>();

  constructor(private readonly functions: ReadonlyMap<string, HostFunction>) {}

  /** Prefixes mean what they do at `place`, the stylesheet's element that holds the expression. */
  evaluate(text: string, place: Element, focus: Focus): XPathValue {
    let expression = this.#parsed.get(text);
    if (!expression) this.#parsed.set(text, (expression = this.#parser.parse(text)));
    const getFunction = (name: string, namespace: string): unknown => {
      const host = this.functions.get(name);
      if (!host) return standardFunctions().getFunction(name, namespace);
      return (context: { contextNode: Node }, ...args: Expression[]) =>
        toXPathValue(
          host(
            args.map((arg) => arg.evaluate(context)),
            focus,
            context.contextNode,
          ),
        );
    };
    const context = new (xpath().XPathContext)(
      { getVariable: (name: string) => focus.variables.get(name)?.() },
      {
        getNamespace: (prefix: string) =>
          prefix === 'xml' ? xmldom().NAMESPACE.XML : place.lookupNamespaceURI(prefix),
      },
      { getFunction },
    );
    const position = {
      expressionContextNode: focus.node,
      expressionContextPosition: focus.position,
      expressionContextSize: focus.size,
    };
    return expression.evaluate(Object.assign(context, position));
  }

  select(text: string, place: Element, focus: Focus): Node[] {
    const nodes = this.evaluate(text, place, focus).toArray?.();
    if (!nodes) throw new Error(`"${text}" does not select nodes`);
    return nodes;
  }
}
