// Which of the classes that a solrconfig.xml names are missing.
import type { Notice } from '../base/resources.ts';
import type { PluginSpec, SolrConfig } from '../config/model.ts';
import { processorNotices } from '../update/processors/chain.ts';
import { isSupportedPlugin } from './registry.ts';

const TAGS: readonly string[] = [
  'requestHandler',
  'searchComponent',
  'queryParser',
  'valueSourceParser',
  'queryResponseWriter',
  'transformer',
];

/** Every plugin with a class, but for update processors. */
export const declaredPlugins = (config: SolrConfig): PluginSpec[] => TAGS.flatMap(config.plugins);

export function pluginNotices(config: SolrConfig): Notice[] {
  const missing = declaredPlugins(config).filter(({ tag, className }) => !isSupportedPlugin(tag, className));
  return [
    ...missing.map(({ tag, name, attributes, file, line }): Notice => {
      const message = `The class ${attributes.class} of the ${tag}${name ? ` "${name}"` : ''} is not supported.`;
      return { kind: 'unsupported', message, file, line };
    }),
    ...processorNotices(config),
  ];
}
