// The attributes by which field types and filters choose a collation.
import { badRequest } from '../../base/errors.ts';
import type { Params } from '../../base/params.ts';
import type { CollationOptions } from './collation-keys.ts';

export const JAVA_COLLATION_ATTRIBUTES: readonly string[] = [
  'language',
  'country',
  'variant',
  'strength',
  'decomposition',
];
export const ICU_COLLATION_ATTRIBUTES: readonly string[] = [
  'locale',
  'strength',
  'decomposition',
  'alternate',
  'caseLevel',
  'caseFirst',
  'numeric',
  'variableTop',
];

const STRENGTHS: readonly string[] = ['primary', 'secondary', 'tertiary', 'quaternary', 'identical'];
const COLLATION_TAGS: Readonly<Record<string, string>> = {
  phonebook: 'phonebk',
  traditional: 'trad',
  dictionary: 'dict',
};

function strengthOf(args: Params): number {
  const strength = STRENGTHS.indexOf(args.get('strength', 'tertiary').toLowerCase()) + 1;
  if (strength === 0) throw badRequest(`strength must be one of ${STRENGTHS.join(', ')}.`);
  return strength;
}

/** Turns `de_DE@collation=phonebook` into `de-u-co-phonebk`. English has the order that belongs to no language. */
function languageTag(locale: string): string {
  const language = /^[a-z]{2,3}(?![a-z])/i.exec(locale)?.[0].toLowerCase() ?? 'en';
  const collation = /(?:collation=|-co-|__)([a-z]{3,})/.exec(locale.toLowerCase())?.[1];
  return collation ? `${language}-u-co-${COLLATION_TAGS[collation] ?? collation.slice(0, 8)}` : language;
}

export function javaCollation(args: Params): CollationOptions {
  return {
    locale: languageTag(args.get('language', '')),
    strength: strengthOf(args),
    // Java's own collator passes over spaces and dashes at first.
    minor: { pattern: /[\s\p{Pd}]/u, strength: 2 },
  };
}

export function icuCollation(args: Params): CollationOptions {
  return {
    locale: languageTag(args.get('locale', '')),
    strength: strengthOf(args),
    minor: args.get('alternate') === 'shifted' ? { pattern: /[\s\p{P}]/u, strength: Infinity } : undefined,
    numeric: args.bool('numeric'),
    upperFirst: args.get('caseFirst') === 'upper',
    caseLevel: args.bool('caseLevel'),
  };
}
