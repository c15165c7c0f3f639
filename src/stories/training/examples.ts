// Examples come from replaying a labelled stream through the same pool that serves.
import { seededRandom } from '../../base/random.ts';
import { compare } from '../features.ts';
import type { LabelledArticle } from '../files.ts';
import { Frequencies } from '../frequencies.ts';
import type { Model, Task } from '../model.ts';
import { type Match, modelJudge, Pool, type Story } from '../pool.ts';
import { type Profile, readArticle } from '../profile.ts';
import type { Example } from './svmlight.ts';

export type Stream = readonly { readonly profile: Profile; readonly gold: string }[];

/** A right merge is made only now and then, so that the pair is seen again as its stories grow. */
const MERGE_CHANCE = 0.25;

export function streamOf(articles: readonly LabelledArticle[]): Stream {
  const frequencies = new Frequencies();
  return articles.map((article) => ({ profile: readArticle(article, frequencies).profile, gold: article.gold }));
}

type Visit = (qid: number, article: Profile, ranked: readonly Match[], right: Story | undefined) => void;

/** Puts each article in its gold story, after showing `visit` the ranking and that story, if it is open. */
function replayGold(stream: Stream, model: Model, visit: Visit): void {
  const pool = new Pool(model.rank);
  const ids = new Map<string, number>();
  stream.forEach(({ profile, gold }, qid) => {
    const right = pool.get(ids.get(gold) ?? 0);
    const accept = (ranked: readonly Match[]): Story | undefined => {
      visit(qid, profile, ranked, right);
      return right;
    };
    ids.set(gold, pool.add(profile, { accept, merge: () => false }).story.id);
  });
}

function rankExamples(stream: Stream, model: Model): Example[] {
  const examples: Example[] = [];
  replayGold(stream, model, (qid, article, ranked, right) => {
    if (!right) return;
    examples.push({ qid, positive: true, features: compare(article, right.profile) });
    for (const { story, features } of ranked) if (story !== right) examples.push({ qid, positive: false, features });
  });
  return examples;
}

function acceptExamples(stream: Stream, model: Model): Example[] {
  const examples: Example[] = [];
  replayGold(stream, model, (qid, _, [best, second], right) => {
    if (!best) return;
    examples.push({ qid, positive: best.story === right, features: best.features });
    if (second && best.story === right)
      examples.push({ qid, positive: false, features: second.features, sampled: true });
  });
  return examples;
}

/** Here the model places the articles, since only its mistakes leave anything to merge. */
function mergeExamples(stream: Stream, model: Model): Example[] {
  const examples: Example[] = [];
  const pool = new Pool(model.rank);
  const { accept } = modelJudge(model);
  const random = seededRandom(1);
  const labels = new Map<Story, Map<string, number>>();
  const label = (story: Story, gold: string, count: number): void => {
    const counts = labels.get(story) ?? new Map<string, number>();
    labels.set(story, counts.set(gold, (counts.get(gold) ?? 0) + count));
  };
  stream.forEach(({ profile, gold }, qid) => {
    const merge = (features: number[], smaller: Story, larger: Story): boolean => {
      const moving = [...(labels.get(smaller) ?? [])];
      const rightPairs = moving.reduce(
        (pairs, [name, count]) => pairs + count * (labels.get(larger)?.get(name) ?? 0),
        0,
      );
      const positive = 2 * rightPairs > smaller.profile.size * larger.profile.size;
      examples.push({ qid, positive, features });
      if (!positive || random() > MERGE_CHANCE) return false;
      for (const [name, count] of moving) label(larger, name, count);
      return true;
    };
    pool.add(profile, { accept, placed: (story) => label(story, gold, 1), merge });
  });
  return examples;
}

const GENERATORS = { rank: rankExamples, accept: acceptExamples, merge: mergeExamples };

/** The examples of one task, with qids that ascend from 1 through all the streams. */
export function examplesOf(task: Task, streams: readonly Stream[], model: Model): Example[] {
  let next = 1;
  return streams.flatMap((stream) => {
    const first = next;
    next += stream.length;
    return GENERATORS[task](stream, model).map((example) => ({ ...example, qid: first + example.qid }));
  });
}
