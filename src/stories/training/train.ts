import { evaluate } from '../evaluation.ts';
import { type Model, type Task, TASKS } from '../model.ts';
import { clusterStream } from '../pool.ts';
import { examplesOf, type Stream } from './examples.ts';
import { type Fit, fit, split } from './fit.ts';

type Report = (line: string) => void;

const BIAS_STEP = 0.25;
const MOST_BIAS_STEPS = 5;
const WORTHWHILE_GAIN = 0.002;

export function describeFit(task: Task, { c, quality }: Fit): string {
  const measure = task === 'rank' ? `error ${(1 - quality).toFixed(3)}` : `F1 ${quality.toFixed(3)}`;
  return `${task}: C ${c}, held-out ${measure}`;
}

function meanBCubed(streams: readonly Stream[], model: Model): number {
  const scores = streams.map((stream) => {
    const found = clusterStream(
      stream.map(({ profile }) => profile),
      model,
    );
    return evaluate(stream.map(({ gold }, i) => ({ gold, found: found[i], lang: '' }))).bCubed.f1;
  });
  return scores.reduce((a, b) => a + b) / scores.length;
}

/** The classifiers learn single decisions, but mistakes compound: this moves their biases while whole runs improve. */
export function calibrate(streams: readonly Stream[], start: Model, report: Report): Model {
  let model = start;
  let best = meanBCubed(streams, model);
  for (const task of ['merge', 'accept'] as const) {
    const before = model;
    for (const step of [-BIAS_STEP, BIAS_STEP]) {
      for (let steps = 0; steps < MOST_BIAS_STEPS; steps++) {
        const moved: Model = { ...model, [task]: { ...model[task], bias: model[task].bias + step } };
        const reached = meanBCubed(streams, moved);
        if (reached < best + WORTHWHILE_GAIN) break;
        [model, best] = [moved, reached];
      }
      if (model !== before) break;
    }
  }
  report(`biases: B-cubed F1 ${best.toFixed(3)} on the training articles`);
  return model;
}

/** Learns the three models in turn, each from a replay with those before it. */
export function train(streams: readonly Stream[], base: Model, report: Report): Model {
  let model = base;
  for (const task of TASKS) {
    const fitted = fit(task, split(examplesOf(task, streams, model)), base[task]);
    report(fitted ? describeFit(task, fitted) : `${task}: too few examples, so the default weights stay`);
    if (fitted) model = { ...model, [task]: fitted.linear };
  }
  return calibrate(streams, model, report);
}
