import { badRequest } from '../../base/errors.ts';
import type { Params } from '../../base/params.ts';
import { textOf } from '../../base/value-text.ts';
import type { ClassCodec, FieldClass, TypeContext } from '../field-class.ts';
import { collationKeys, type CollationOptions } from './collation-keys.ts';
import { STRING_CODEC } from './strings.ts';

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

function collationCodec({ args, notice }: TypeContext, options: CollationOptions): ClassCodec {
  const keyOf = collationKeys(options);
  const toTerm: ClassCodec['toTerm'] = (value) => keyOf(textOf(value));
  const codec: ClassCodec = {
    ...STRING_CODEC,
    kind: 'collation',
    index: (field, value, sink) => sink.term(field.name, field.termOptions, toTerm(value)),
    toTerm,
    toKey: toTerm,
  };
  if (!args.has('custom')) return codec;
  const message = 'Custom collation rules are not supported. Name a language or locale instead.';
  notice({ kind: 'unsupported', message });
  return {
    ...codec,
    parse() {
      throw badRequest(message);
    },
  };
}

const defaults: FieldClass['defaults'] = (version) => ({ useDocValuesAsStored: false, docValues: version >= 1.7 });

export const COLLATION: FieldClass = {
  accepts: ['language', 'country', 'variant', 'strength', 'decomposition', 'custom'],
  defaults,
  create: (context) =>
    collationCodec(context, {
      locale: languageTag(context.args.get('language', '')),
      strength: strengthOf(context.args),
      // Java's own collator passes over spaces and dashes at first.
      minor: { pattern: /[\s\p{Pd}]/u, strength: 2 },
    }),
};

export const ICU_COLLATION: FieldClass = {
  accepts: [
    'locale',
    'strength',
    'decomposition',
    'custom',
    'alternate',
    'caseLevel',
    'caseFirst',
    'numeric',
    'variableTop',
  ],
  defaults,
  create(context) {
    const { args } = context;
    return collationCodec(context, {
      locale: languageTag(args.get('locale', '')),
      strength: strengthOf(args),
      minor: args.get('alternate') === 'shifted' ? { pattern: /[\s\p{P}]/u, strength: Infinity } : undefined,
      numeric: args.bool('numeric'),
      upperFirst: args.get('caseFirst') === 'upper',
      caseLevel: args.bool('caseLevel'),
    });
  },
};
