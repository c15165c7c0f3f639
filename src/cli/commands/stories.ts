import { Argument, Command } from 'commander';
import type * as Commands from '../../stories/commands.ts';
import type { Task } from '../../stories/model.ts';

const load = (): Promise<typeof Commands> => import('../../stories/commands.ts');

const LABELLED = 'JSON Lines (or .gz) of articles with a story_id, in order of arrival; each file is one stream';
const taskArgument = (tasks: Task[] = ['rank', 'accept', 'merge']): Argument =>
  new Argument('<task>', 'which of the models').choices(tasks);

export function storiesCommand(): Command {
  const stories = new Command('stories').description('group a stream of news articles into stories');
  stories
    .command('assign')
    .description("print each article's story, as it stands at the end of the stream")
    .argument('<articles>', 'JSON Lines (or .gz, or - for standard input) of id, timestamp, lang, title, body, vector')
    .option('--model <path>', 'a trained model, instead of the default one')
    .option('--state <path>', 'a SQLite file in which the stories are kept from run to run')
    .action(async (path: string, options: { model?: string; state?: string }) => (await load()).assign(path, options));
  stories
    .command('train')
    .description('learn a model from labelled articles: examples, fit and calibrate in one')
    .argument('<labelled...>', LABELLED)
    .requiredOption('--model <path>', 'the model file to write')
    .action(async (paths: string[], { model }: { model: string }) => (await load()).trainModel(paths, model));
  stories
    .command('evaluate')
    .description('score stories against labels: pairwise and B-cubed, per language and across')
    .argument('<labelled>', 'articles with a story_id')
    .argument('[assigned]', 'the output of "assign"; without it, the articles are assigned now')
    .option('--model <path>', 'the model to assign with')
    .option('--json', 'print JSON instead of a table')
    .action(async (gold: string, assigned: string | undefined, options: { model?: string; json?: boolean }) =>
      (await load()).evaluateFile(gold, assigned, options),
    );
  stories
    .command('examples')
    .description('write the examples of one task in SVMlight format, split 80/20')
    .addArgument(taskArgument())
    .argument('<labelled...>', LABELLED)
    .requiredOption('--out <prefix>', 'writes PREFIX.train and PREFIX.dev')
    .option('--model <path>', 'the model that replays the stream')
    .action(async (task: Task, paths: string[], { out, model }: { out: string; model?: string }) =>
      (await load()).writeExamples(task, paths, out, model),
    );
  stories
    .command('fit')
    .description('learn one task from SVMlight files, choosing C on the second')
    .addArgument(taskArgument())
    .argument('<train>')
    .argument('<dev>')
    .requiredOption('--model <path>', 'the model file to make or change')
    .action(async (task: Task, train: string, dev: string, { model }: { model: string }) =>
      (await load()).fitTask(task, train, dev, model),
    );
  stories
    .command('import')
    .description("take one task's weights from a model that LIBLINEAR trained")
    .addArgument(taskArgument(['accept', 'merge']))
    .argument('<liblinear-model>')
    .requiredOption('--model <path>', 'the model file to make or change')
    .action(async (task: Task, path: string, { model }: { model: string }) =>
      (await load()).importLiblinear(task, path, model),
    );
  stories
    .command('calibrate')
    .description("move a model's biases to where whole runs score best")
    .argument('<labelled...>', LABELLED)
    .requiredOption('--model <path>', 'the model file to change')
    .action(async (paths: string[], { model }: { model: string }) => (await load()).calibrateModel(paths, model));
  return stories;
}
