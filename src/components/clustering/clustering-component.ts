import { lazy } from '../../base/package.ts';
import type { ComponentFactory } from '../component.ts';
import { clusterResults } from './cluster-results.ts';
import { loadEngines } from './engines.ts';

export const clusteringComponent: ComponentFactory = (spec, definition) => {
  const engines = lazy(() => loadEngines(spec, definition.files));
  // The implicit component gives way to one that the config declares under another name.
  const isReplaced =
    !spec && definition.config.plugins('searchComponent').some(({ className }) => className === 'ClusteringComponent');
  return {
    isRequested: (params) => !isReplaced && params.bool('clustering', false),
    respond: (search, results) => clusterResults(search, results, engines()),
  };
};
