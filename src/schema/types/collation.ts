import { collationKeys, type CollationOptions } from '../../analysis/languages/collation-keys.ts';
import {
  ICU_COLLATION_ATTRIBUTES,
  icuCollation,
  JAVA_COLLATION_ATTRIBUTES,
  javaCollation,
} from '../../analysis/languages/collation-options.ts';
import { badRequest } from '../../base/errors.ts';
import { textOf } from '../../base/value-text.ts';
import type { ClassCodec, FieldClass, TypeContext } from '../field-class.ts';
import { STRING_CODEC } from './strings.ts';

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
  accepts: [...JAVA_COLLATION_ATTRIBUTES, 'custom'],
  defaults,
  create: (context) => collationCodec(context, javaCollation(context.args)),
};

export const ICU_COLLATION: FieldClass = {
  accepts: [...ICU_COLLATION_ATTRIBUTES, 'custom'],
  defaults,
  create: (context) => collationCodec(context, icuCollation(context.args)),
};
