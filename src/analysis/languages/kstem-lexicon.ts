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
const OWN_WORDS = `
  abandoned absolutely accused acts actually admitted advanced advances affected after alive allegedly apparently
  applied armed arms articles badly balanced barely bases besides books boys capabilities cards certainly challenging
  charged checked circumstances classified clearly closed clothes collected comics committed communications completely
  complicated concerned concerning conditions confirmed connected considered considering consulting contained contents
  convinced costs covering credentials crowded customs dates days dealings decided declared dedicated defence
  definitely demanding depressed detailed determined disappointed dogs downwards driving during economics educated
  effectively effects elder elderly elements engaged equally especially eventually exactly excited exciting excluding
  exclusively existing expectations expenses experienced extremely eyes facilities fairly falls features feelings
  figures finally finances finished fixed folks forced forces frankly friends fundamentally funds futures games
  generally glasses goods greater greatly grounds guidelines hardly has heated hers higher highly his honestly
  hopefully hourly immediately included including incoming increasingly informed initially inner inspired interested
  interesting interests involved isolated its keeps lands largely lately leading leads learned learning leaves lesser
  letters licence lights likes limited lines links lists literally lives loaded located looks mainly marked means
  measured merely minutes missing mixed moments mostly movements narrowly nearly needs newly normally noted numbers
  nuts obviously offence offices officially only openly ordered orders organized originally ours outgoing overseas
  packed papers partially particularly parts pending perfectly personally picked pictures pieces placed pleased
  pointed points politics poorly powers precisely prepared pressed principles proceedings properly prospects provided
  providing provisions pushed qualified quarters races ranks rarely really received receiving recently regarding
  regularly related relations relatively remains repeated repeatedly reportedly resigned resolution resources
  respectively respects retired returns rights rocks rolling rolls rooms roots roughly rounds runs sales seemingly
  series seriously serving sessions settled shares shortly similarly slightly solution sometimes sophisticated species
  spirits sports stakes stars states statistics steps stocks stopping stores substantially suburbs supplies supposed
  supposedly surely tactics talks terms thanks theirs things thinking times tired towards transactions troops
  typically ultimately unfortunately united upwards used usually virtually visiting wages wants ways wearing widely
  willing words working works worried years younger yours`;

/** Common words that SCOWL lists apart and KStem does not. The last four would pass for the stems of other words. */
const MERE_FORMS = `
  accountability accounting affordable agricultural attacker automatically awareness bigger borrower briefly
  challenger closing concerns decisions defender deferred deployment deportation disruption dramatically dropping
  elimination encouraging endorsement enforcement evacuation fairness fighting financing findings flexibility funding
  gambling generations hacker hacking heavily immigration immunity impeachment implementation increasing incredibly
  indictment institutional investigation investigator investor involvement kinds laughing limitations longer losing
  manufacturing misleading mounting negotiations negotiator organizer planning populations programming protester
  publicly regulations researcher sadness seeker settlements shooter shooting spending supervisor temporarily
  threatening trading traveling trying violation voluntarily waiting willingness wondering
  attache lat passe steppe`;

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
  // Nor can they spell months, beliefs and monarchs.
  for (const word of words) if (/(th|f|ch)s$/.test(word) && words.has(word.slice(0, -1))) words.delete(word);
  // A name counts unless it could be taken for a stem or a form, as Locke and Banks could.
  for (const [name] of text.matchAll(/^[A-Z][a-z]{3,}\b(?<!ie)/gm)) {
    if (!isFormOfAny(name.toLowerCase(), ['e', 's', 'es', 'ed', 'ing', 'er'], words)) words.add(name.toLowerCase());
  }
  for (const word of MERE_FORMS.trim().split(/\s+/)) words.delete(word);
  for (const word of OWN_WORDS.trim().split(/\s+/)) words.add(word);
  return words;
});
