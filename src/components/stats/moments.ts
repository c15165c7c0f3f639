export function sumOf(numbers: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < numbers.length; i++) sum += numbers[i];
  return sum;
}

export function sumOfSquares(numbers: Float64Array, origin: number = 0): number {
  let sum = 0;
  for (let i = 0; i < numbers.length; i++) sum += (numbers[i] - origin) * (numbers[i] - origin);
  return sum;
}

/** The sample variance. Measuring from the mean keeps it accurate for large values that lie close, such as dates. */
export function varianceOf(numbers: Float64Array): number {
  return numbers.length < 2 ? 0 : sumOfSquares(numbers, sumOf(numbers) / numbers.length) / (numbers.length - 1);
}
