import { buildAnalyzer } from '../../src/analysis/build-analyzer.ts';

export const FILES = {
  'words.txt': '# A comment\nsun\ndog\nhalo\n',
  'snowball.txt': 'sun dog | two on a line\n | halo\n',
  'synonyms.txt': 'sun dog, parhelion\nice => frost, frozen water\n',
  'wordnet.txt': "s(100000001,1,'halo',n,1,0).\ns(100000001,2,'sun''s ring',n,1,0).\n",
  'broken-synonyms.txt': 'a, b\na => b => c\n',
  'mapping.txt': '"æ" => "ae"\n"ph" => "f"\n"\\u00ad" => ""\n',
  'stems.txt': 'mice\tmouse\n',
  'character-types.txt': '$ => DIGIT\n',
  'token-types.txt': '<NUM>\n',
  'typing.txt': '2 ^(\\d+)km$ ::: distance_$1\n',
  'hyphens.xml': '<h><classes>sS uU nN dD oO gG</classes><patterns>n1d</patterns></h>',
  'syllables.xml': '<h><classes>aA bB cC dD</classes><patterns>1b 1c 1d</patterns></h>',
  'parts.txt': 'aabb\nbb\nbbcc\ndd\n',
  '_schema_analysis_stopwords_sky.json': '{"initArgs":{"ignoreCase":true},"managedList":["sun"]}',
  '_schema_analysis_synonyms_sky.json': '{"initArgs":{"ignoreCase":false},"managedMap":{"halo":["ring"]}}',
};

export const resources = {
  exists: (name) => name in FILES,
  text: (name) => FILES[name],
  bytes: (name) => Buffer.from(FILES[name]),
};

/** Reads `name key=value …`. */
export function componentOf(step) {
  const [name, ...pairs] = step.split(' ');
  return { attributes: { name, ...Object.fromEntries(pairs.map((pair) => pair.split(/=(.*)/s, 2))) } };
}

/** Builds `charFilter >> tokenizer > filter > filter`. */
export function analyzerOf(chain, context = {}) {
  const charFilters = chain.split(' >> ');
  const [tokenizer, ...filters] = charFilters.pop().split(' > ').map(componentOf);
  const spec = { charFilters: charFilters.map(componentOf), tokenizer, filters };
  return buildAnalyzer(spec, { resources, luceneVersion: [9, 12], notice() {}, ...context });
}

/** Terms with spaces between positions, `/` between stacked terms, `_` for holes and `:N` for longer spans. */
export function layout({ tokens }) {
  const show = ({ text, positionIncrement, positionLength }) =>
    (positionIncrement === 0 ? '/' : ` ${'_ '.repeat(positionIncrement - 1)}`) +
    text +
    (positionLength > 1 ? `:${positionLength}` : '');
  return tokens.map(show).join('').slice(1);
}
