import { randomUUID } from 'node:crypto';
import type { RE2JS } from 're2js';
import { compileLinearRegex } from '../../base/linear-regex.ts';
import { textOf } from '../../base/value-text.ts';
import type { Value } from '../../base/values.ts';
import type { Call } from '../syntax.ts';
import type { Arguments, EvaluatorFunction, EvaluatorTable } from './arguments.ts';
import { elementwise } from './arithmetic.ts';

const lastPatterns = new WeakMap<Call, RE2JS>();

/** The second argument as a regular expression. It is seldom a new one from one tuple to the next. */
function patternOf(args: Arguments): RE2JS {
  const source = textOf(args.value(1) ?? args.name(1));
  let pattern = lastPatterns.get(args.call);
  if (pattern?.pattern() !== source) lastPatterns.set(args.call, (pattern = compileLinearRegex(source)));
  return pattern;
}

const onText = (compute: (text: string, args: Arguments) => Value): EvaluatorFunction =>
  elementwise((value, args) => compute(textOf(value), args));

function concat(args: Arguments): string {
  const parts = args.all().flatMap((value) => (value === null ? [] : textOf(value)));
  const delimiter = args.options.get('delim', '');
  args.checkWork(parts.reduce((length, part) => length + part.length + delimiter.length, 0));
  return parts.join(delimiter);
}

export const TEXT: EvaluatorTable = {
  upper: onText((text) => text.toUpperCase()),
  lower: onText((text) => text.toLowerCase()),
  trim: onText((text) => text.trim()),
  trunc: onText((text, args) => text.slice(0, args.size(1))),
  split: onText((text, args) => patternOf(args).split(text)),
  matches: (args) =>
    args.value(0) !== null &&
    patternOf(args)
      .matcher(textOf(args.value(0)))
      .find(),
  concat,
  uuid: () => randomUUID(),
};
