import type { Params } from '../base/params.ts';
import type { HandlerSpec, ParamSet, SolrConfig } from './model.ts';

function applySet(params: Params, { defaults, appends, invariants }: ParamSet): Params {
  const merged = params.withDefaults(defaults).withAppended(appends);
  return invariants.entries.size === 0 ? merged : invariants.withDefaults(merged);
}

/** A request's parameters, laid over the parameter sets that it and its handler name, and over the handler's own. */
export function effectiveParams(given: Params, handler: HandlerSpec, config: SolrConfig): Params {
  const requested = given.getAll('useParams').flatMap((names) => names.split(','));
  let params = given;
  for (const name of [...handler.useParams, ...requested].reverse()) {
    const set = config.paramSets.get(name.trim());
    if (set) params = applySet(params, set);
  }
  return applySet(params, handler);
}
