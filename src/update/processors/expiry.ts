import { applyDateMath } from '../../base/dates.ts';
import { withPlace } from '../../base/errors.ts';
import { textOf } from '../../base/value-text.ts';
import { changingDocuments, type ProcessorFactory } from './model.ts';

export const EXPIRY_CLASS = 'DocExpirationUpdateProcessorFactory';

/** Turns a time to live into the moment of expiry. `expiry-timer.ts` does the deleting. */
export const setExpiry: ProcessorFactory = (args, spec, { schema }) => {
  const { name } = schema.field(args.required('expirationFieldName'));
  // An explicit <null/> switches either off.
  const [ttlField, ttlParam] = ['ttlFieldName', 'ttlParamName'].map((key) =>
    spec.args.get(key) === null ? '' : args.get(key, '_ttl_'),
  );
  return changingDocuments((document, { params, clock }) => {
    const ttl = document.values(ttlField).at(0) ?? (document.fields.has(name) ? undefined : params.get(ttlParam));
    const math = ttl instanceof Map ? ttl.get('set') : ttl;
    if (math === undefined || math === null) return;
    const expiry = withPlace(`Can't parse the time to live "${textOf(math)}" as date math, such as +30DAYS`, () =>
      applyDateMath(new Date(clock.now), textOf(math), clock.timeZone),
    );
    document.fields.set(name, expiry);
  });
};
