// `suggest.cfq`: a query in the standard syntax over an entry's contexts, each of which is one term.
import { badRequest } from '../../base/errors.ts';
import { matchesGlob } from '../../base/glob.ts';
import { parseSyntax } from '../../query/syntax/parse-syntax.ts';
import type { Group, SyntaxNode } from '../../query/syntax/tree.ts';

type Test = (contexts: readonly string[]) => boolean;

function groupTest({ clauses }: Group): Test {
  const [required, optional, prohibited]: Test[][] = [[], [], []];
  for (const [i, { modifier, conjunction, node }] of clauses.entries()) {
    const isRequired = modifier === '+' || conjunction === 'AND' || clauses[i + 1]?.conjunction === 'AND';
    (modifier === '-' ? prohibited : isRequired ? required : optional).push(testOf(node));
  }
  return (contexts) => {
    const passes = (test: Test): boolean => test(contexts);
    if (prohibited.some(passes)) return false;
    return required.length > 0 || optional.length === 0 ? required.every(passes) : optional.some(passes);
  };
}

function testOf(node: SyntaxNode): Test {
  const anyContext =
    (matches: (context: string) => boolean): Test =>
    (contexts) =>
      contexts.some(matches);
  if (node.kind === 'group') return groupTest(node);
  if (node.kind === 'words') return anyContext((context) => node.words.includes(context));
  if (node.kind === 'phrase') return anyContext((context) => context === node.text);
  if (node.kind === 'prefix') return anyContext((context) => context.startsWith(node.text));
  if (node.kind === 'wildcard') return anyContext((context) => matchesGlob(node.pattern, context));
  throw badRequest(`suggest.cfq takes terms, phrases, wildcards and boolean operators, but no ${node.kind} query.`);
}

export const parseContextFilter = (text: string): Test => groupTest(parseSyntax(text, true));
