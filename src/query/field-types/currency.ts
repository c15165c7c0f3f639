// Queries and functions on money, which convert each document's amount as they go.
import { badRequest, withPlace } from '../../base/errors.ts';
import { Float } from '../../base/values.ts';
import { MISSING } from '../../index/column.ts';
import type { FieldCodec, SchemaField } from '../../schema/model.ts';
import { type CurrencyCodec, fractionDigits } from '../../schema/types/currency.ts';
import { perDocument, type ValueSource } from '../../search/functions/value-source.ts';
import type { Leaf } from '../../search/leaf.ts';
import { formatRange, type Range } from '../../search/queries/multi-term-query.ts';
import type { Query } from '../../search/query.ts';
import type { FunctionParser } from '../functions/arguments.ts';
import type { FieldQueries } from '../model.ts';
import { DocumentTestQuery } from './document-test-query.ts';

const codecOf = (field: SchemaField): CurrencyCodec => field.type as FieldCodec as CurrencyCodec;

/** Each document's amount in the smallest unit of `code`, or NaN where it has none. */
function amountsIn(field: SchemaField, code: string, { segment }: Leaf): (doc: number) => number {
  const { amountSuffix, codeSuffix, converter } = codecOf(field);
  const amounts = segment.numberColumn(field.name + amountSuffix);
  const codes = segment.termColumn(field.name + codeSuffix);
  if (!amounts || !codes) return () => NaN;
  const converters: ((amount: number) => number)[] = [];
  return (doc) => {
    const [amount, from] = [amounts.first(doc), codes.first(doc)];
    if (amount === MISSING || from === MISSING) return NaN;
    converters[from] ??= converter(String(codes.dictionary.key(from)), code);
    return converters[from](amounts.dictionary.numbers[amount]);
  };
}

function moneyRange(field: SchemaField, range: Range<string>): Query {
  const codec = codecOf(field);
  const [lower, upper] = [range.lower, range.upper].map((end) =>
    end === undefined ? undefined : withPlace(`Field ${field.name}`, () => codec.money(end)),
  );
  if (lower && upper && lower.code !== upper.code) {
    throw badRequest(
      `Both ends of a range on ${field.name} must be in one currency, not ${lower.code} and ${upper.code}.`,
    );
  }
  const code = (lower ?? upper)?.code ?? codec.defaultCurrency;
  const least = lower ? lower.amount + Number(!range.includesLower) : -Infinity;
  const most = upper ? upper.amount - Number(!range.includesUpper) : Infinity;
  return new DocumentTestQuery(`${field.name}:${formatRange(range, String)}`, false, (leaf) => {
    const amountOf = amountsIn(field, code, leaf);
    return (doc) => {
      const amount = amountOf(doc);
      return amount >= least && amount <= most;
    };
  });
}

export const CURRENCY_QUERIES: FieldQueries = {
  value: (field, text) => moneyRange(field, { lower: text, upper: text, includesLower: true, includesUpper: true }),
  range: moneyRange,
  exists: (field) =>
    new DocumentTestQuery(`${field.name}:*`, true, ({ segment }) => {
      const amounts = segment.numberColumn(field.name + codecOf(field).amountSuffix);
      return amounts && ((doc) => amounts.first(doc) !== MISSING);
    }),
};

function moneySource(field: SchemaField, code: string, isRaw: boolean): ValueSource {
  const unit = isRaw ? 1 : 10 ** fractionDigits(code);
  const { defaultCurrency, converter } = codecOf(field);
  return {
    type: isRaw ? 'long' : 'double',
    parts: [`${isRaw ? 'rawcurrency' : 'currency'}(${field.name},target=${code})`],
    // The rates can change while the segments stay.
    isGlobal: true,
    bind: () => (leaf) => {
      // Solr converts by way of the default currency, and rounds at both steps.
      const [defaultAmountOf, convert] = [amountsIn(field, defaultCurrency, leaf), converter(defaultCurrency, code)];
      const amountOf = (doc: number): number => convert(defaultAmountOf(doc));
      return {
        numbers: perDocument((doc) => amountOf(doc) / unit || 0),
        exists: perDocument((doc) => Number(!Number.isNaN(amountOf(doc)))),
        value: (doc) => new Float(amountOf(doc) / unit || 0),
      };
    },
  };
}

/** The field as a function: its amount in the smallest unit of the default currency. */
export const rawCurrencySource = (field: SchemaField): ValueSource =>
  moneySource(field, codecOf(field).defaultCurrency, true);

/** `currency(FIELD[,CODE])`. */
export const parseCurrencyFunction: FunctionParser = (args) => {
  const field = args.field();
  if (field.type.kind !== 'currency') args.fail(`needs a currency field, which ${field.name} is not.`);
  return moneySource(field, args.hasMore ? args.text() : codecOf(field).defaultCurrency, false);
};
