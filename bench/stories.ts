// Does an article cost more as the pool grows? Usage: npx tsx bench/stories.ts [ARTICLES] [BODY_WORDS]
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArticle } from '../src/stories/article.ts';
import { StoryEngine } from '../src/stories/engine.ts';
import { madeStream } from './stories-stream.ts';

const BATCH = 100;
const [count = 100_000, bodyWords = 0] = process.argv.slice(2).map(Number);
const directory = mkdtempSync(join(tmpdir(), 'sundog-bench-'));
const engine = new StoryEngine(join(directory, 'stories.db'));
const stream = madeStream(count, bodyWords);
const rates: number[] = [];

try {
  for (let tenth = 1; tenth <= 10; tenth++) {
    const articles = Array.from({ length: count / 10 }, () => parseArticle(stream.next().value));
    const before = process.cpuUsage();
    for (let i = 0; i < articles.length; i += BATCH) engine.addAll(articles.slice(i, i + BATCH));
    const { user, system } = process.cpuUsage(before);
    const rate = articles.length / ((user + system) / 1e6);
    rates.push(rate);
    const { stories, activeStories } = engine.status();
    const megabytes = (process.memoryUsage.rss() / 2 ** 20).toFixed(0);
    console.log(
      `${tenth}: ${rate.toFixed(0)} articles per CPU second, ${activeStories} of ${stories} stories active, ${megabytes} MB`,
    );
  }
  console.log(`The last tenth ran at ${((100 * rates[9]) / rates[1]).toFixed(0)}% of the speed of the second.`);
} finally {
  engine.close();
  rmSync(directory, { recursive: true });
}
