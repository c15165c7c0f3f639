export type ScoreMode = 'None' | 'Avg' | 'Max' | 'Min' | 'Total';

/** Makes one score of the several that reach each slot of a join. */
export class JoinedScores {
  readonly counts: Int32Array;
  readonly #values: Float32Array;

  constructor(
    private readonly mode: ScoreMode,
    size: number,
  ) {
    this.counts = new Int32Array(size);
    this.#values = new Float32Array(mode === 'None' ? 0 : size);
  }

  add(slot: number, score: number): void {
    const { mode } = this;
    const isFirst = this.counts[slot]++ === 0;
    if (mode === 'None') return;
    const values = this.#values;
    if (isFirst) values[slot] = score;
    else if (mode === 'Max') values[slot] = Math.max(values[slot], score);
    else if (mode === 'Min') values[slot] = Math.min(values[slot], score);
    else values[slot] += score;
  }

  /** Each slot's score, once all have been added. Undefined when the mode keeps none. */
  finish(): Float32Array | undefined {
    const values = this.#values;
    if (this.mode === 'Avg') for (let i = 0; i < values.length; i++) values[i] /= this.counts[i] || 1;
    return this.mode === 'None' ? undefined : values;
  }
}
