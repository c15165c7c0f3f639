// Which of the classes that a configset names are missing.
import { messageOf } from '../base/errors.ts';
import type { Notice } from '../base/resources.ts';
import { CHECKERS } from '../components/spellcheck/checkers.ts';
import { CONVERTERS } from '../components/spellcheck/query-words.ts';
import { DICTIONARIES } from '../components/suggest/dictionaries.ts';
import { chosenClass, LOOKUPS } from '../components/suggest/suggesters.ts';
import type { PluginSpec, SolrConfig } from '../config/model.ts';
import { paramsOf } from '../config/plugin-spec.ts';
import { childrenNamed, shortClassName, type XmlElement } from '../config/xml-element.ts';
import type { CoreDefinition } from '../schema/core-definition.ts';
import { isSimilarityClass } from '../search/similarity/similarities.ts';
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

function missingClass({ tag, attributes, file, line }: PluginSpec | XmlElement): Notice {
  const owner = attributes.name ? `${tag} "${attributes.name}"` : tag;
  return {
    kind: 'unsupported',
    message: `The class ${attributes.class} of the ${owner} is not supported.`,
    file,
    line,
  };
}

/** The settings of spellcheckers and suggesters that name a class. */
const CLASS_SETTINGS = new Map<string, ReadonlyMap<string, unknown>>([
  ['classname', CHECKERS],
  ['lookupImpl', LOOKUPS],
  ['dictionaryImpl', DICTIONARIES],
]);

function dictionaryNotices({ args, file, line }: PluginSpec): Notice[] {
  // A suggester's classname means nothing to Solr either.
  const suggesters = args.getAll('suggester').map((one) => paramsOf(one).without('classname'));
  const declared = [...args.getAll('spellchecker').map(paramsOf), ...suggesters];
  return declared.flatMap((settings) =>
    [...CLASS_SETTINGS].flatMap(([name, classes]): Notice[] => {
      try {
        if (settings.has(name)) chosenClass(classes, settings, name, '');
        return [];
      } catch (error) {
        return [{ kind: 'unsupported', message: messageOf(error), file, line }];
      }
    }),
  );
}

function missingSimilarities(schema: XmlElement): XmlElement[] {
  return [schema, ...childrenNamed(schema, 'fieldType')]
    .flatMap((owner) => childrenNamed(owner, 'similarity'))
    .filter(({ attributes }) => {
      const className = shortClassName(attributes.class);
      return className !== 'SchemaSimilarityFactory' && !isSimilarityClass(className);
    });
}

export function pluginNotices({ config, schemaSource }: CoreDefinition): Notice[] {
  const missing = [
    ...missingSimilarities(schemaSource.root),
    ...declaredPlugins(config).filter(({ tag, className }) => !isSupportedPlugin(tag, className)),
    ...config.plugins('queryConverter').filter(({ className }) => !CONVERTERS.has(className)),
    ...config.plugins('expressible'),
  ];
  return [
    ...missing.map(missingClass),
    ...config.plugins('searchComponent').flatMap(dictionaryNotices),
    ...processorNotices(config),
  ];
}
