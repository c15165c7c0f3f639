// One step of a breadth-first walk over documents that link to each other.
import { textOf } from '../../base/value-text.ts';
import { asList, Long } from '../../base/values.ts';
import { type Metric, readMetrics, Summary } from '../metrics.ts';
import type { Scope, Tuple, TupleStream } from '../model.ts';
import { commaList, type Operands, type StreamFunction } from '../operands.ts';
import { checkHeld, dig, tupleOf } from '../tuples.ts';
import { computed } from './literals.ts';
import { anyOf } from './search.ts';

const VALUES_PER_SEARCH = 400;
const OWN_OPERANDS = ['walk', 'gather', 'scatter', 'trackTraversal', 'maxDocFreq'];

interface Node {
  readonly summary: Summary;
  readonly ancestors: Set<string>;
}

/** The nodes that one step has reached: values of one field. */
interface Level {
  readonly core: string;
  readonly field: string;
  readonly nodes: Map<string, Node>;
}

/** The levels so far, by the scope that nested steps share. */
const walks = new WeakMap<Scope, Level[]>();

function addNode(levels: readonly Level[], value: string, metrics: readonly Metric[]): Node {
  const { core, field, nodes } = levels[levels.length - 1];
  const identity = tupleOf({ node: value, collection: core, field, level: new Long(levels.length - 1) });
  const node = { summary: new Summary(metrics, identity), ancestors: new Set<string>() };
  checkHeld(nodes.set(value, node).size);
  return node;
}

/** The values to walk from: those of the input's tuples, or else those that `walk` lists. */
async function origins(input: TupleStream | undefined, from: string): Promise<string[]> {
  if (!input) return commaList(from);
  const values = new Set<string>();
  for await (const tuple of input.read()) {
    for (const value of asList(tuple.get(from))) checkHeld(values.add(textOf(value)).size);
  }
  return [...values];
}

/** Drops the values that too many documents have. */
async function rareOnly(operands: Operands, field: string, values: string[]): Promise<string[]> {
  const most = operands.params.int('maxDocFreq');
  if (most === undefined) return values;
  const queries = values.map((value) => anyOf(field, [value]));
  const params = operands.searchParams(...operands.params.entries.keys());
  const answer = await operands.scope.host.search(
    operands.core(),
    params.with({ rows: '0', facet: 'true', 'facet.query': queries }),
  );
  return values.filter((_, i) => Number(dig(answer, 'facet_counts', 'facet_queries', queries[i])) <= most);
}

/** The documents whose `field` has one of the values. */
async function* edges(operands: Operands, field: string, values: string[], fl: string[]): AsyncGenerator<Tuple> {
  for (let at = 0; at < values.length; at += VALUES_PER_SEARCH) {
    const batch = await rareOnly(operands, field, values.slice(at, at + VALUES_PER_SEARCH));
    if (batch.length === 0) continue;
    const params = operands.searchParams(...OWN_OPERANDS);
    const query = { q: anyOf(field, batch), fl: fl.join(','), sort: `${fl[0]} asc` };
    yield* operands.scope.host.export(operands.core(), params.with(query));
  }
}

export const nodes: StreamFunction = (operands) => {
  const { scope, params } = operands;
  const [core, field] = [operands.core(), operands.required('gather')];
  const input = operands.streams().at(0);
  const [from, to] = operands.required('walk').split('->');
  if (!to) throw operands.error('needs a walk such as "node->author".');
  const link = to.trim();
  const scatter = commaList(params.get('scatter', 'leaves').toLowerCase());
  const isTracked = params.bool('trackTraversal', false);
  const metrics = readMetrics(operands);
  const fl = [...new Set([field, link, ...metrics.flatMap((metric) => metric.field ?? [])])];

  return computed(async () => {
    walks.delete(scope);
    const values = await origins(input, from.trim());
    const levels = walks.get(scope) ?? [{ core, field: 'node', nodes: new Map() }];
    if (levels.length === 1) for (const value of values) addNode(levels, value, []);
    const seen = levels.filter((level) => level.core === core && level.field === field);
    const reached: Level = { core, field, nodes: new Map() };
    levels.push(reached);
    walks.set(scope, levels);
    const wanted = new Set(values);
    for await (const edge of edges(operands, link, values, fl)) {
      const ancestors = asList(edge.get(link)).map(textOf);
      for (const value of asList(edge.get(field)).map(textOf)) {
        const earlier = seen.find((level) => level.nodes.has(value))?.nodes.get(value);
        const node = earlier ?? reached.nodes.get(value) ?? addNode(levels, value, metrics);
        node.summary.add(edge);
        for (const ancestor of ancestors) if (isTracked && wanted.has(ancestor)) node.ancestors.add(ancestor);
      }
    }
    return levels
      .filter((level) => scatter.includes(level === reached ? 'leaves' : 'branches'))
      .flatMap((level) => [...level.nodes.values()])
      .map(({ summary, ancestors }) =>
        isTracked ? summary.result().set('ancestors', [...ancestors]) : summary.result(),
      );
  });
};
