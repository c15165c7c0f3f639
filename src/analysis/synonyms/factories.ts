import { badRequest, withPlace } from '../../base/errors.ts';
import { lazy } from '../../base/package.ts';
import type { Analyzer } from '../analyzer.ts';
import { oneOf, prefixedAttributes } from '../arguments.ts';
import type { Factory, FactoryContext, TokenFilter } from '../components.ts';
import { lowerCase } from '../letter-case.ts';
import { readManaged } from '../managed-resources.ts';
import type { Token } from '../token.ts';
import { splitList } from '../word-lists.ts';
import { expandToGraph, expandToStacks } from './expansion.ts';
import { parseSolrSynonyms, parseWordnetSynonyms, type SynonymRule } from './formats.ts';
import { type Phrase, SynonymMap } from './synonym-map.ts';

/** Files longer than this are parsed on first use, so that they do not hold up the start. */
const LONGEST_CHECKED_AT_LOAD = 100_000;

function ruleAnalyzer({ args, nested }: FactoryContext): Analyzer {
  if (args.has('analyzer') && args.has('tokenizerFactory'))
    throw badRequest('Give analyzer or tokenizerFactory, not both.');
  return nested.analyzer({
    className: args.get('analyzer'),
    charFilters: [],
    tokenizer: {
      attributes: {
        ...prefixedAttributes(args, 'tokenizerFactory.'),
        class: args.get('tokenizerFactory', 'whitespace'),
      },
    },
    filters: args.bool('ignoreCase') ? [{ attributes: { name: 'lowercase' } }] : [],
  });
}

function wordsOf(phrase: string, analyzer: Analyzer): Phrase {
  const { tokens } = analyzer.analyze(phrase);
  if (tokens.length > 0 && tokens.every((token) => token.text !== '' && token.positionIncrement === 1))
    return tokens.map((token) => token.text);
  throw badRequest(`The synonym "${phrase}" must analyze to one or more words in a row.`);
}

function addRule(synonyms: SynonymMap, rule: SynonymRule, analyzer: Analyzer, expands: boolean): void {
  const phrases = rule.phrases.map((phrase) => wordsOf(phrase, analyzer));
  const isMutual = expands && !rule.replacements;
  const replacements =
    rule.replacements?.map((phrase) => wordsOf(phrase, analyzer)) ?? (expands ? phrases : phrases.slice(0, 1));
  for (const phrase of phrases) {
    for (const replacement of replacements)
      if (replacement !== phrase || !isMutual) synonyms.add(phrase, replacement, isMutual);
  }
}

function fileSynonyms(context: FactoryContext): () => SynonymMap {
  const { args, resources } = context;
  const files = splitList(args.required('synonyms')).map((name) => ({ name, text: resources.text(name) }));
  const parse =
    oneOf(args, 'format', ['solr', 'wordnet'], 'solr') === 'solr' ? parseSolrSynonyms : parseWordnetSynonyms;
  const analyzer = ruleAnalyzer(context);
  const expands = args.bool('expand', true);
  const load = lazy(() => {
    const synonyms = new SynonymMap(args.bool('ignoreCase', false));
    for (const { name, text } of files) {
      for (const rule of withPlace(name, () => parse(text)))
        withPlace(`${name}:${rule.line}`, () => addRule(synonyms, rule, analyzer, expands));
    }
    return synonyms;
  });
  // An analyzer without steps is an unsupported one, which must fail on use and not at load.
  if (analyzer.steps.length > 0 && files.every(({ text }) => text.length <= LONGEST_CHECKED_AT_LOAD)) load();
  return load;
}

function managedSynonyms(context: FactoryContext): () => SynonymMap {
  const { mappings, ignoreCase } = readManaged(context, 'synonyms');
  const split = (phrase: string): Phrase => (ignoreCase ? lowerCase(phrase) : phrase).match(/\S+/g) ?? [phrase];
  return lazy(() => {
    const synonyms = new SynonymMap(ignoreCase);
    for (const [phrase, replacements] of Object.entries(mappings)) {
      for (const replacement of replacements.toSorted()) synonyms.add(split(phrase), split(replacement), false);
    }
    return synonyms;
  });
}

function synonymFilter(
  synonyms: () => SynonymMap,
  expand: (tokens: readonly Token[], synonyms: SynonymMap) => Token[],
): TokenFilter {
  return {
    apply(stream) {
      if (!synonyms().isEmpty) stream.tokens = expand(stream.tokens, synonyms());
    },
  };
}

const FILE_ATTRIBUTES: readonly string[] = [
  'synonyms',
  'format',
  'ignoreCase',
  'expand',
  'analyzer',
  'tokenizerFactory*',
];

export const SYNONYM_FILTERS: readonly Factory<TokenFilter>[] = [
  {
    name: 'synonymGraph',
    className: 'SynonymGraphFilterFactory',
    stage: 'synonym.SynonymGraphFilter',
    accepts: FILE_ATTRIBUTES,
    create: (context) => synonymFilter(fileSynonyms(context), expandToGraph),
  },
  {
    name: 'synonym',
    className: 'SynonymFilterFactory',
    stage: 'synonym.SynonymFilter',
    accepts: FILE_ATTRIBUTES,
    create: (context) => synonymFilter(fileSynonyms(context), expandToStacks),
  },
  {
    name: 'managedSynonymGraph',
    className: 'ManagedSynonymGraphFilterFactory',
    stage: 'synonym.SynonymGraphFilter',
    accepts: ['managed'],
    create: (context) => synonymFilter(managedSynonyms(context), expandToGraph),
  },
  {
    name: 'managedSynonym',
    className: 'ManagedSynonymFilterFactory',
    stage: 'synonym.SynonymFilter',
    accepts: ['managed'],
    create: (context) => synonymFilter(managedSynonyms(context), expandToStacks),
  },
];
