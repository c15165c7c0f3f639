// What the `sundog stories` commands do. Results go to standard output and progress to standard error.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { badRequest, withPlace } from '../base/errors.ts';
import { type Article, nameIn, parseArticle } from './article.ts';
import { StoryEngine } from './engine.ts';
import { evaluateByLanguage, type Scores } from './evaluation.ts';
import { readLabelled, readLines, withoutRepeats } from './files.ts';
import { Frequencies } from './frequencies.ts';
import { loadModel, type Model, saveModel, type Task } from './model.ts';
import { clusterStream } from './pool.ts';
import { type Profile, readArticle } from './profile.ts';
import { examplesOf, type Stream, streamOf } from './training/examples.ts';
import { fit, split } from './training/fit.ts';
import { type Example, formatExample, parseExample, parseLiblinearModel } from './training/svmlight.ts';
import { calibrate, describeFit, train } from './training/train.ts';

const BATCH_ARTICLES = 1000;

const readStreams = (paths: readonly string[]): Promise<Stream[]> =>
  Promise.all(
    paths.map(async (path) => {
      const articles = await readLabelled(path);
      if (articles.length === 0) throw badRequest(`${path} has no articles.`);
      return streamOf(articles);
    }),
  );

/** The steps of training fill in one model file, which starts as the default model. */
const modelSoFar = (path: string): Model => loadModel(existsSync(path) ? path : undefined);

export async function trainModel(paths: readonly string[], modelPath: string): Promise<void> {
  saveModel(modelPath, train(await readStreams(paths), loadModel(), console.error));
}

export async function writeExamples(task: Task, paths: readonly string[], out: string, model?: string): Promise<void> {
  const examples = examplesOf(task, await readStreams(paths), loadModel(model));
  const parts = split(examples);
  const write = (path: string, some: readonly Example[]): void => {
    writeFileSync(path, some.map((example) => `${formatExample(example, task === 'rank')}\n`).join(''));
    console.error(`${path}: ${some.length} examples`);
  };
  write(`${out}.train`, parts.train);
  write(`${out}.dev`, parts.dev);
}

export async function fitTask(task: Task, trainPath: string, devPath: string, modelPath: string): Promise<void> {
  const parts = { train: await readLines(trainPath, parseExample), dev: await readLines(devPath, parseExample) };
  if (task === 'rank' && parts.train.some(({ qid }) => qid === 0)) {
    throw badRequest(`Every ranking example in ${trainPath} needs a qid of 1 or more.`);
  }
  const model = modelSoFar(modelPath);
  const fitted = fit(task, parts, model[task]);
  if (!fitted) throw badRequest(`${trainPath} has too few positive or negative examples to learn from.`);
  console.error(describeFit(task, fitted));
  saveModel(modelPath, { ...model, [task]: fitted.linear });
}

export function importLiblinear(task: Task, path: string, modelPath: string): void {
  const linear = withPlace(path, () => parseLiblinearModel(readFileSync(path, 'utf8')));
  saveModel(modelPath, { ...modelSoFar(modelPath), [task]: linear });
}

export async function calibrateModel(paths: readonly string[], modelPath: string): Promise<void> {
  saveModel(modelPath, calibrate(await readStreams(paths), loadModel(modelPath), console.error));
}

function* profilesOf(articles: readonly Article[]): Generator<Profile> {
  const frequencies = new Frequencies();
  for (const article of articles) yield readArticle(article, frequencies).profile;
}

function assignInMemory(articles: readonly Article[], model: Model): string[] {
  return clusterStream(profilesOf(articles), model).map(String);
}

function assignStored(articles: readonly Article[], model: Model, path: string): (string | undefined)[] {
  const engine = new StoryEngine(path, { model });
  try {
    for (let i = 0; i < articles.length; i += BATCH_ARTICLES) engine.addAll(articles.slice(i, i + BATCH_ARTICLES));
    return articles.map(({ id }) => engine.storyOf(id));
  } finally {
    engine.close();
  }
}

export async function assign(path: string, options: { model?: string; state?: string }): Promise<void> {
  const model = loadModel(options.model);
  const articles = withoutRepeats(await readLines(path, (line) => parseArticle(JSON.parse(line))));
  const stories = options.state ? assignStored(articles, model, options.state) : assignInMemory(articles, model);
  process.stdout.write(articles.map(({ id }, i) => `${JSON.stringify({ id, story_id: stories[i] })}\n`).join(''));
}

async function readAssignments(path: string, articles: readonly Article[]): Promise<string[]> {
  const pairs = await readLines(path, (line): [string, string] => {
    const json: unknown = JSON.parse(line);
    return [nameIn(json, 'id'), nameIn(json, 'story_id')];
  });
  const stories = new Map(pairs);
  return articles.map(({ id }) => {
    const story = stories.get(id);
    if (story === undefined) throw badRequest(`${path} gives no story for the article "${id}".`);
    return story;
  });
}

function tableRow(name: string, articles: string | number, cells: readonly string[]): string {
  return name.padEnd(18) + [String(articles), ...cells].map((cell) => cell.padStart(12)).join('');
}

export async function evaluateFile(
  goldPath: string,
  assignedPath: string | undefined,
  options: { model?: string; json?: boolean },
): Promise<void> {
  const articles = await readLabelled(goldPath);
  if (articles.length === 0) throw badRequest(`${goldPath} has no articles.`);
  const found = assignedPath
    ? await readAssignments(assignedPath, articles)
    : assignInMemory(articles, loadModel(options.model));
  const result = evaluateByLanguage(articles.map(({ gold, lang }, i) => ({ gold, lang, found: found[i] })));
  if (options.json) return console.log(JSON.stringify(result, null, 2));

  const cells = ({ precision, recall, f1 }: Scores): string[] => [precision, recall, f1].map((x) => x.toFixed(3));
  const headings = ['pairwise', 'B-cubed'].flatMap((measure) => ['P', 'R', 'F1'].map((part) => `${measure} ${part}`));
  console.log(tableRow('', 'articles', headings));
  for (const [name, scores] of [['all', result.all] as const, ...Object.entries(result.languages)]) {
    console.log(tableRow(name || 'unknown', scores.articles, [...cells(scores.pairwise), ...cells(scores.bCubed)]));
  }
  if (Object.keys(result.languages).length > 1) {
    console.log(tableRow('across languages', '', cells(result.acrossLanguages.pairwise)));
  }
}
