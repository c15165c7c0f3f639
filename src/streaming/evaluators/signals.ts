// Fourier transforms, and the delay between two signals.
import { Double, type Value } from '../../base/values.ts';
import { type Arguments, doubles, type EvaluatorTable } from './arguments.ts';

type Complex = readonly [real: number, imaginary: number];

/** Cooley and Tukey's. `sign` is that of the exponent. */
function fourier(values: readonly Complex[], sign: number): readonly Complex[] {
  if (values.length === 1) return values;
  const [even, odd] = [0, 1].map((parity) =>
    fourier(
      values.filter((_, i) => i % 2 === parity),
      sign,
    ),
  );
  const turned = odd.map(([real, imaginary], i): Complex => {
    const angle = (sign * 2 * Math.PI * i) / values.length;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return [real * cos - imaginary * sin, real * sin + imaginary * cos];
  });
  return [1, -1].flatMap((side) =>
    even.map(([real, imaginary], i): Complex => [real + side * turned[i][0], imaginary + side * turned[i][1]]),
  );
}

const STEPS_FOR_A_BUTTERFLY = 20;

function checkSize(args: Arguments, length: number): void {
  if (!Number.isInteger(Math.log2(length))) throw args.error(`needs a length that is a power of 2, not ${length}.`);
  args.checkWork(length * Math.log2(length) * STEPS_FOR_A_BUTTERFLY);
}

/** A row of real parts and a row of imaginary ones. */
function fft(args: Arguments): Value {
  const signal = args.numbers(0);
  checkSize(args, signal.length);
  const spectrum = fourier(
    signal.map((x) => [x, 0]),
    -1,
  );
  return [0, 1].map((part) => doubles(spectrum.map((value) => value[part])));
}

function inverseFft(args: Arguments): Value {
  const rows = args.matrix(0);
  if (rows.length !== 2) throw args.error('needs a row of real parts and a row of imaginary ones.');
  const [real, imaginary] = rows;
  checkSize(args, real.length);
  return doubles(
    fourier(
      real.map((x, i) => [x, imaginary[i]]),
      1,
    ).map(([x]) => x / real.length),
  );
}

/** By how many places the first signal follows the second: where their cross-correlation is strongest. */
function findDelay(args: Arguments): Value {
  const [a, b] = [args.numbers(0), args.numbers(1)];
  args.checkWork(a.length * b.length);
  let best = { delay: 0, strength: -1 };
  for (let delay = 1 - b.length; delay < a.length; delay++) {
    let total = 0;
    for (let i = Math.max(0, -delay); i < b.length && i + delay < a.length; i++) total += a[i + delay] * b[i];
    if (Math.abs(total) > best.strength) best = { delay, strength: Math.abs(total) };
  }
  return new Double(best.delay);
}

export const SIGNALS: EvaluatorTable = { fft, ifft: inverseFft, finddelay: findDelay };
