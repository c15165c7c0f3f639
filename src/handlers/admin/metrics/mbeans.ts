import type { Params } from '../../../base/params.ts';
import { NamedList, type Value, type ValueObject } from '../../../base/values.ts';
import type { CoreControl, HandlerFactory } from '../../handler.ts';
import { type Bean, coreBeans } from './beans.ts';

const CATEGORIES =
  'CONTAINER ADMIN CORE QUERY UPDATE CACHE HIGHLIGHTER QUERYPARSER SPELLCHECKER SEARCHER REPLICATION TLOG INDEX DIRECTORY HTTP SECURITY OTHER';

function flatStats({ metrics }: Bean): Map<string, Value> {
  const stats = new Map<string, Value>();
  for (const [name, metric] of Object.entries(metrics)) {
    if (!metric.parts) stats.set(name, metric.value);
    else for (const [part, value] of Object.entries(metric.parts)) stats.set(`${name}.${part}`, value ?? null);
  }
  return stats;
}

function byCategory(params: Params, core: CoreControl, classKey: string): [string, Map<string, ValueObject>][] {
  const keys = params.getAll('key');
  const beans = coreBeans(core).filter(({ key }) => keys.length === 0 || keys.includes(key));
  const showsStats = params.bool('stats', false);
  const describe = (bean: Bean): [string, ValueObject] => [
    bean.key,
    { [classKey]: bean.className, description: bean.description, stats: showsStats ? flatStats(bean) : undefined },
  ];
  return (params.has('cat') ? params.getAll('cat') : CATEGORIES.split(' ')).map((category) => [
    category,
    new Map(beans.filter((bean) => bean.category === category).map(describe)),
  ]);
}

export const mbeansHandler: HandlerFactory = () => ({
  kind: 'admin',
  handle: ({ params }, core) => ({ sections: { 'solr-mbeans': new NamedList(byCategory(params, core, 'class')) } }),
});

export const pluginsHandler: HandlerFactory = () => ({
  kind: 'admin',
  handle: ({ params }, core) => ({ sections: { plugins: new Map(byCategory(params, core, 'name')) } }),
});
