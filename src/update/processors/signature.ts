// Signatures of documents, for finding duplicates. They equal Solr's, so that both can feed one system.
import { createHash } from 'node:crypto';
import { badRequest } from '../../base/errors.ts';
import { inHashOrder } from '../../base/hash-order.ts';
import type { Params } from '../../base/params.ts';
import { textOf } from '../../base/value-text.ts';
import { shortClassName } from '../../config/xml-element.ts';
import { isAtomic } from '../atomic.ts';
import { listOf, type ProcessorFactory } from './model.ts';

/** Hashes the names and values of fields, in order, to hexadecimal digits. */
type Signature = (texts: readonly string[], args: Params) => string;

const md5 = (texts: readonly string[]): string => createHash('md5').update(texts.join('')).digest('hex');

const rotate = (value: number, bits: number): number => (value << bits) | (value >>> (32 - bits));
const MIX_ROTATIONS: readonly number[] = [4, 6, 8, 16, 19, 4];
const FINAL_ROTATIONS: readonly number[] = [14, 11, 25, 16, 4, 14, 24];

/** Bob Jenkins's lookup3, over code points and with no length mixed in. Each text's hash seeds the next. */
function lookup3(texts: readonly string[]): string {
  const state = new Int32Array(3);
  let [low, high] = [0, 0];
  for (const text of texts) {
    state.fill(0xdeadbeef + low)[2] += high;
    let filled = 0;
    for (const character of text) {
      if (filled === 3) {
        MIX_ROTATIONS.forEach((bits, i) => {
          const source = (i + 2) % 3;
          state[i % 3] = (state[i % 3] - state[source]) ^ rotate(state[source], bits);
          state[source] += state[(i + 1) % 3];
        });
        filled = 0;
      }
      state[filled++] += character.codePointAt(0) ?? 0;
    }
    if (filled > 0) {
      FINAL_ROTATIONS.forEach((bits, i) => {
        const source = state[(i + 1) % 3];
        state[(i + 2) % 3] = (state[(i + 2) % 3] ^ source) - rotate(source, bits);
      });
    }
    // Java adds the low word with its sign.
    [low, high] = [state[2], state[1] + (state[2] >> 31)];
  }
  return [high, low].map((word) => (word >>> 0).toString(16).padStart(8, '0')).join('');
}

/** A text's frequent words with their counts rounded down, so that texts which differ a little have one profile. */
function profile(text: string, args: Params): string {
  const longestIgnored = args.int('minTokenLen', 2);
  const counts = new Map<string, number>();
  let most = 0;
  for (const [written] of text.matchAll(/[\p{L}\p{Nd}]+/gu)) {
    if (written.length <= longestIgnored) continue;
    const word = written.toLowerCase();
    const count = (counts.get(word) ?? 0) + 1;
    counts.set(word, count);
    most = Math.max(most, count);
  }
  const quantum = Math.max(Math.round(most * args.float('quantRate', 0.01)), most > 1 ? 2 : 1);
  return inHashOrder(counts)
    .map(([word, count]) => ({ word, count: count - (count % quantum) }))
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.count - a.count)
    .map(({ word, count }) => `${word} ${count}`)
    .join('\n');
}

const SIGNATURES: ReadonlyMap<string, Signature> = new Map<string, Signature>([
  ['Lookup3Signature', lookup3],
  ['MD5Signature', md5],
  ['TextProfileSignature', (texts, args) => md5(texts.map((text) => profile(text, args)))],
]);

export const sign: ProcessorFactory = (args, _, { schema }) => {
  if (!args.bool('enabled', true)) return (next) => next;
  const signatureOf = SIGNATURES.get(shortClassName(args.get('signatureClass', 'Lookup3Signature')));
  if (!signatureOf) throw badRequest(`signatureClass must be one of ${[...SIGNATURES.keys()].join(', ')}.`);
  const { name: field, indexed } = schema.field(args.get('signatureField', 'signatureField'));
  const overwrites = args.bool('overwriteDupes', true) && field !== schema.uniqueKey?.name;
  if (overwrites && !indexed) throw badRequest(`overwriteDupes needs the field ${field} to be indexed.`);
  const signed = listOf(args, 'fields').sort();
  return (next) => (command) => {
    if (command.kind !== 'add') return next(command);
    const { document } = command;
    const names =
      signed.length > 0 ? signed.filter((name) => document.fields.has(name)) : [...document.fields.keys()].sort();
    if (isAtomic(document)) {
      if (names.length === 0) return next(command);
      throw badRequest(`A partial update cannot change ${names.join(', ')}: the signature needs the whole document.`);
    }
    const signature = signatureOf(
      names.flatMap((name) => [
        name,
        ...(document.fields.get(name) === null ? ['null'] : document.values(name).map(textOf)),
      ]),
      args,
    );
    document.fields.set(field, signature);
    return next(overwrites ? { ...command, duplicates: { field, signature } } : command);
  };
};
