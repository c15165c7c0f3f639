// A made-up news stream: each story has a few rare words of its own and a short life, among words that all share.
import { seededRandom } from '../src/base/random.ts';

export interface MadeArticle {
  id: string;
  timestamp: string;
  lang: string;
  title: string;
  body: string;
  story_id: string;
}

const SYLLABLES = [...'bdfgklmnprstvz'].flatMap((consonant) => [...'aeiou'].map((vowel) => consonant + vowel));
const START = Date.UTC(2024, 0, 1);
const STORY_WORDS = 8;
const OPEN_STORIES = 20;

export function* madeStream(count: number, bodyWords: number, seed = 1): Generator<MadeArticle> {
  const random = seededRandom(seed);
  const below = (limit: number): number => Math.floor(random() * limit);
  const word = (): string => Array.from({ length: 3 + below(2) }, () => SYLLABLES[below(SYLLABLES.length)]).join('');
  const common = Array.from({ length: 20_000 }, word);
  const topics: string[][] = [];
  for (let i = 0; i < count; i++) {
    const isNew = topics.length === 0 || random() < 0.15;
    if (isNew) topics.push(Array.from({ length: STORY_WORDS }, () => word().replace(/./, (c) => c.toUpperCase())));
    const story = topics.length - 1 - (isNew ? 0 : below(Math.min(OPEN_STORIES, topics.length)));
    const text = (length: number, ownShare: number): string =>
      Array.from({ length }, () =>
        random() < ownShare ? topics[story][below(STORY_WORDS)] : common[Math.floor(common.length ** random()) - 1],
      ).join(' ');
    const timestamp = new Date(START + i * 60_000).toISOString();
    yield {
      id: `a${i}`,
      timestamp,
      lang: 'en',
      title: text(10, 0.5),
      body: text(bodyWords, 0.2),
      story_id: `s${story}`,
    };
  }
}
