// The two formats of synonym files.
import { badRequest } from '../../base/errors.ts';
import { trimControls } from '../word-lists.ts';

export interface SynonymRule {
  readonly line: number;
  readonly phrases: string[];
  /** Absent when the phrases are all equivalent. */
  readonly replacements?: string[];
}

function phrasesOf(side: string): string[] {
  return (side.match(/(?:\\.|[^,])+/gs) ?? []).map((phrase) => trimControls(phrase.replace(/\\(.)/gs, '$1')));
}

export function parseSolrSynonyms(text: string): SynonymRule[] {
  return text.split('\n').flatMap((content, index) => {
    if (content.startsWith('#') || trimControls(content) === '') return [];
    const sides = content.split(/(?<=(?<!\\)(?:\\\\)*)=>/).filter((side) => side !== '');
    if (sides.length > 2) throw badRequest(`Line ${index + 1} has more than one "=>".`);
    const [phrases = [], replacements] = sides.map(phrasesOf);
    return { line: index + 1, phrases, replacements };
  });
}

/** WordNet's Prolog facts, `s(SYNSET,N,'word',…).`; the lines of one synset follow each other. */
export function parseWordnetSynonyms(text: string): SynonymRule[] {
  const rules: SynonymRule[] = [];
  let lastSynset = '';
  text.split('\n').forEach((content, index) => {
    if (content.trim() === '') return;
    const fact = /^s\((\d+),[^']*'(.*)'/.exec(content);
    if (!fact) throw badRequest(`Line ${index + 1} is not a WordNet fact such as s(100000001,1,'word',n,1,0).`);
    if (fact[1] !== lastSynset) rules.push({ line: index + 1, phrases: [] });
    rules[rules.length - 1].phrases.push(fact[2].replaceAll("''", "'"));
    lastSynset = fact[1];
  });
  return rules;
}
