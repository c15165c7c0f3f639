// The kinds of plugin that the Config API knows, by their tags in solrconfig.xml.

export interface PluginKind {
  readonly tag: string;
  /** How `GET /config` shows those that are declared. */
  readonly shown: 'byName' | 'asList' | 'single';
  /** Whether there are commands to add, update and delete one. */
  readonly isEditable: boolean;
}

const kinds = (shown: PluginKind['shown'], isEditable: boolean, tags: readonly string[]): PluginKind[] =>
  tags.map((tag) => ({ tag, shown, isEditable }));

export const PLUGIN_KINDS: readonly PluginKind[] = [
  ...kinds('byName', true, [
    'requestHandler',
    'searchComponent',
    'queryResponseWriter',
    'queryParser',
    'valueSourceParser',
    'transformer',
    'updateProcessor',
    'queryConverter',
    'cache',
    'expressible',
  ]),
  ...kinds('asList', true, ['initParams', 'listener']),
  ...kinds('asList', false, ['updateRequestProcessorChain']),
  ...kinds('single', false, ['directoryFactory', 'codecFactory', 'schemaFactory', 'indexReaderFactory']),
];
