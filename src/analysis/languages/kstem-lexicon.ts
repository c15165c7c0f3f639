// The SCOWL spelling dictionary, made to resemble the learner's dictionary that was Krovetz's lexicon.
import { readFileSync } from 'node:fs';
import { dependencyPath, lazy } from '../../base/package.ts';

/** SCOWL lists `display` as `play` with a flag. */
const PREFIX_FLAGS: Readonly<Record<string, string>> = {
  A: 're',
  C: 'de',
  E: 'dis',
  F: 'con',
  I: 'in',
  K: 'pro',
  U: 'un',
};

/** It lists `location` as `locate` with a flag, too. */
const SUFFIX_FLAGS: Readonly<Record<string, (word: string) => string>> = {
  N: (word) => word.replace(/e$/, 'ion'),
  B: (word) => word.replace(/e?$/, 'able'),
};

/** Words that SCOWL folds into a shorter one, or that look inflected, though they mean something of their own. */
const OWN_WORDS = `has its his ours yours hers theirs after inner lesser elder only during towards upwards downwards besides
  sometimes overseas including excluding regarding considering providing pending united
  really nearly hardly barely merely rarely lately shortly mostly mainly largely highly widely newly badly fairly surely
  actually especially particularly generally usually finally eventually certainly clearly exactly completely absolutely
  immediately recently extremely relatively seriously slightly roughly originally normally obviously properly equally
  arms goods sales rights terms means remains times works customs clothes glasses thanks troops forces supplies resources
  statistics tactics politics economics grounds quarters wages spirits contents proceedings relations circumstances
  advanced related retired depressed detailed experienced learned pleased isolated disappointed balanced used tired
  working thinking missing driving learning existing leading interesting exciting willing incoming outgoing
  species series alive solution resolution defence licence offence`;

/** SCOWL lists many forms apart only because its flags cannot spell them. */
const FORM_ENDINGS: readonly string[] = ['ed', 'es', 'ing'];

function isFormOfAny(word: string, endings: readonly string[], words: ReadonlySet<string>): boolean {
  return endings.some((ending) => {
    if (!word.endsWith(ending)) return false;
    const stem = word.slice(0, -ending.length);
    const spellings = [stem, `${stem}e`, stem.replace(/(.)\1$/, '$1'), stem.replace(/i$/, 'y')];
    return spellings.some((one) => one.length > 2 && words.has(one));
  });
}

export const headwords: () => ReadonlySet<string> = lazy(() => {
  const text = readFileSync(dependencyPath('dictionary-en', 'index.dic'), 'latin1');
  const words = new Set<string>();
  const inflecting = new Set<string>();
  for (const [, word, flags = ''] of text.matchAll(/^(?=[a-z]*[aeiouy])([a-z]+)(?:\/(\w+))?$/gm)) {
    for (const prefix of ['', ...[...flags].flatMap((flag) => PREFIX_FLAGS[flag] ?? [])]) {
      words.add(prefix + word);
      for (const flag of flags) if (flag in SUFFIX_FLAGS) words.add(SUFFIX_FLAGS[flag](prefix + word));
    }
    if (/[MSDG]/.test(flags) || (word.endsWith('ing') && flags.includes('Y'))) inflecting.add(word);
  }
  const forms = [...words].filter((word) => !inflecting.has(word) && isFormOfAny(word, FORM_ENDINGS, words));
  for (const form of forms) words.delete(form);
  // A name counts unless it could be taken for a stem or a form, as Locke and Banks could.
  for (const [name] of text.matchAll(/^[A-Z][a-z]{3,}\b(?<!ie)/gm)) {
    if (!isFormOfAny(name.toLowerCase(), ['e', 's', 'es', 'ed', 'ing', 'er'], words)) words.add(name.toLowerCase());
  }
  for (const word of OWN_WORDS.split(/\s+/)) words.add(word);
  return words;
});
