// Filters that attach a payload, a frequency or a boost to tokens.
import { badRequest } from '../../base/errors.ts';
import { type Params, parseDecimal } from '../../base/params.ts';
import { singleCharacter, unknownChoice } from '../arguments.ts';
import { type Factory, type FactoryContext, type TokenFilter, tokenwiseFilter } from '../components.ts';
import type { Token } from '../token.ts';

function decimalOf(text: string): number {
  const value = parseDecimal(text);
  if (value === undefined) throw badRequest(`Expected a number after the token's delimiter, but found "${text}".`);
  return value;
}

function integerOf(text: string, least: number = -(2 ** 31)): number {
  const value = Number(text);
  if (/^[+-]?\d+$/.test(text) && value >= least && value < 2 ** 31) return value;
  throw badRequest(
    `Expected a whole number${least > 0 ? ' above 0' : ''} after the token's delimiter, but found "${text}".`,
  );
}

function floatBytes(value: number): Uint8Array {
  const bytes = Buffer.alloc(4);
  bytes.writeFloatBE(value);
  return bytes;
}

function integerBytes(...values: number[]): Uint8Array {
  const bytes = Buffer.alloc(4 * values.length);
  values.forEach((value, index) => bytes.writeInt32BE(value, 4 * index));
  return bytes;
}

const ENCODERS: ReadonlyMap<string, (text: string) => Uint8Array> = new Map([
  ['float', (text: string) => floatBytes(decimalOf(text))],
  ['integer', (text: string) => integerBytes(integerOf(text))],
  ['identity', (text: string) => Buffer.from(text)],
]);

/** Cuts each token at its first delimiter and hands what followed to `attach`. */
function delimitedFilter(args: Params, attach: (token: Token, suffix: string) => void): TokenFilter {
  const delimiter = singleCharacter(args, 'delimiter', '|');
  return tokenwiseFilter((token) => {
    const at = token.text.indexOf(delimiter);
    if (at < 0) return;
    attach(token, token.text.slice(at + 1));
    token.text = token.text.slice(0, at);
  });
}

function delimitedPayloadFilter({ args }: FactoryContext): TokenFilter {
  const name = args.required('encoder');
  const encode = ENCODERS.get(name.replace(/^.*\.|Encoder$/g, '').toLowerCase());
  if (!encode) throw unknownChoice('encoder', name, [...ENCODERS.keys()]);
  return delimitedFilter(args, (token, suffix) => (token.payload = encode(suffix)));
}

export const PAYLOAD_FILTERS: readonly Factory<TokenFilter>[] = [
  {
    name: 'delimitedPayload',
    className: 'DelimitedPayloadTokenFilterFactory',
    stage: 'payloads.DelimitedPayloadTokenFilter',
    accepts: ['encoder', 'delimiter'],
    create: delimitedPayloadFilter,
  },
  {
    name: 'numericPayload',
    className: 'NumericPayloadTokenFilterFactory',
    stage: 'payloads.NumericPayloadTokenFilter',
    accepts: ['payload', 'typeMatch'],
    create({ args }) {
      args.required('payload');
      const payload = floatBytes(args.float('payload', 0));
      const type = args.required('typeMatch');
      return tokenwiseFilter((token) => {
        if (token.type === type) token.payload = payload;
      });
    },
  },
  {
    name: 'tokenOffsetPayload',
    className: 'TokenOffsetPayloadTokenFilterFactory',
    stage: 'payloads.TokenOffsetPayloadTokenFilter',
    create: () => tokenwiseFilter((token) => (token.payload = integerBytes(token.start, token.end))),
  },
  {
    name: 'typeAsPayload',
    className: 'TypeAsPayloadTokenFilterFactory',
    stage: 'payloads.TypeAsPayloadTokenFilter',
    create: () => tokenwiseFilter((token) => (token.payload = Buffer.from(token.type))),
  },
  {
    name: 'delimitedTermFrequency',
    className: 'DelimitedTermFrequencyTokenFilterFactory',
    stage: 'miscellaneous.DelimitedTermFrequencyTokenFilter',
    accepts: ['delimiter'],
    create: ({ args }) => delimitedFilter(args, (token, suffix) => (token.termFrequency = integerOf(suffix, 1))),
  },
  {
    name: 'delimitedBoost',
    className: 'DelimitedBoostTokenFilterFactory',
    stage: 'boost.DelimitedBoostTokenFilter',
    accepts: ['delimiter'],
    create: ({ args }) => delimitedFilter(args, (token, suffix) => (token.boost = decimalOf(suffix))),
  },
];
