// Money, such as "12.50,EUR". It is indexed as given, and converted when it is searched, so rates can change freely.
import { badRequest } from '../../base/errors.ts';
import { lazy } from '../../base/package.ts';
import { parseDecimal } from '../../base/params.ts';
import { textOf } from '../../base/value-text.ts';
import { objectAt, readJsonObject } from '../../config/overlay.ts';
import { childrenNamed, descend, shortClassName } from '../../config/xml-element.ts';
import { readXml } from '../../config/xml-reader.ts';
import type { ClassCodec, FieldClass, TypeContext } from '../field-class.ts';
import type { FieldValue } from '../model.ts';
import { STORED_TEXT_CODEC } from './strings.ts';

export interface Money {
  /** In the currency's smallest unit, such as cents. */
  readonly amount: number;
  readonly code: string;
}

/** What one unit of the first currency is worth in the second, if that is known. */
type Rates = (from: string, to: string) => number | undefined;

export interface CurrencyCodec extends ClassCodec {
  readonly kind: 'currency';
  readonly defaultCurrency: string;
  /** Appended to a field's name, these name the column of amounts and the column of codes. */
  readonly amountSuffix: string;
  readonly codeSuffix: string;
  money(text: string): Money;
  /** Converts amounts in smallest units, cutting off fractions as Solr does. */
  converter(from: string, to: string): (amount: number) => number;
}

const knownCodes: () => ReadonlySet<string> = lazy(() => new Set(Intl.supportedValuesOf('currency')));
const digitsByCode = new Map<string, number>();

/** How many decimals a currency has. An unknown code is a 400. */
export function fractionDigits(code: string): number {
  let digits = digitsByCode.get(code);
  if (digits === undefined) {
    if (!knownCodes().has(code)) throw badRequest(`"${code}" is not an ISO 4217 currency code such as USD.`);
    digits =
      new Intl.NumberFormat('en', { style: 'currency', currency: code }).resolvedOptions().maximumFractionDigits ?? 2;
    digitsByCode.set(code, digits);
  }
  return digits;
}

function fileRates({ args, resources }: TypeContext): Rates {
  const file = args.required('currencyConfig');
  const rates = new Map<string, number>();
  for (const { attributes, line } of childrenNamed(descend(readXml(resources, file), 'rates'), 'rate')) {
    const rate = parseDecimal(attributes.rate ?? '');
    if (!rate || !attributes.from || !attributes.to)
      throw badRequest(`${file}:${line}: a rate needs from, to and a number.`);
    rates.set(`${attributes.from} ${attributes.to}`, rate);
  }
  return (from, to) => {
    const reverse = rates.get(`${to} ${from}`);
    return rates.get(`${from} ${to}`) ?? (reverse && 1 / reverse);
  };
}

/** Rates against one base currency, in the JSON of Open Exchange Rates. */
function baseRates(context: TypeContext): Rates {
  const file = context.args.required('ratesFileLocation');
  if (file.includes('://')) {
    context.notice({
      kind: 'unsupported',
      message: `Exchange rates are not fetched from ${file}. Save them in the config directory and name that file.`,
    });
    return () => undefined;
  }
  context.resources.bytes(file);
  const rates = objectAt(readJsonObject(context.resources, file), 'rates');
  return (from, to) => Number(rates[to]) / Number(rates[from]) || undefined;
}

function readRates(context: TypeContext): Rates {
  const provider = shortClassName(context.args.get('providerClass', 'FileExchangeRateProvider'));
  if (provider === 'FileExchangeRateProvider') return fileRates(context);
  if (provider === 'OpenExchangeRatesOrgProvider') return baseRates(context);
  context.notice({ kind: 'unsupported', message: `The exchange rate provider ${provider} is not supported.` });
  return () => undefined;
}

function currencyCodec(context: TypeContext): CurrencyCodec {
  const { schema, args } = context;
  const amountSuffix = `___${args.get('amountLongSuffix', '_amount_raw')}`;
  const codeSuffix = `___${args.get('codeStrSuffix', '_currency')}`;
  const defaultCurrency = args.get('defaultCurrency', 'USD');
  const rates = readRates(context);
  const money = (text: string): Money => {
    const [number, code = defaultCurrency] = text.split(',');
    const amount = Math.round((parseDecimal(number) ?? NaN) * 10 ** fractionDigits(code));
    if (!Number.isSafeInteger(amount))
      throw badRequest(`"${text}" is not an amount of money such as 12.50,${defaultCurrency}.`);
    return { amount, code };
  };
  return {
    ...STORED_TEXT_CODEC,
    kind: 'currency',
    defaultCurrency,
    amountSuffix,
    codeSuffix,
    money,
    parse(input) {
      const text = textOf(input);
      const { code } = money(text);
      return text.includes(',') ? text : `${text},${code}`;
    },
    index(field, value, sink) {
      const { amount, code } = money(textOf(value));
      // Where the schema declares the two parts, they can be searched as fields of their own.
      const indexedAsField = (suffix: string, kind: string, part: FieldValue): boolean => {
        const declared = schema.find(field.name + suffix);
        if (declared?.type.kind === kind) declared.type.index(declared, part, sink);
        return declared?.type.kind === kind;
      };
      if (!indexedAsField(amountSuffix, 'long', amount)) sink.number(field.name + amountSuffix, amount);
      if (!indexedAsField(codeSuffix, 'string', code)) sink.term(field.name + codeSuffix, field.termOptions, code);
    },
    converter(from, to) {
      if (from === to) return (amount) => amount;
      const rate = rates(from, to);
      if (!rate)
        throw badRequest(`No available conversion rate between ${from} and ${to}. Add one to the type's rates file.`);
      const shift = fractionDigits(to) - fractionDigits(from);
      return (amount) => {
        let value = amount * rate;
        for (let i = 0; i < Math.abs(shift); i++) value *= shift < 0 ? 0.1 : 10;
        return Math.trunc(value);
      };
    },
    checkField(field) {
      if (field.multiValued) throw badRequest('A currency field cannot be multiValued.');
    },
  };
}

export const CURRENCY: FieldClass = {
  accepts: [
    'defaultCurrency',
    'currencyConfig',
    'providerClass',
    'ratesFileLocation',
    'refreshInterval',
    'amountLongSuffix',
    'codeStrSuffix',
    'precisionStep',
  ],
  create: currencyCodec,
};
