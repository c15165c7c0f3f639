import { formatDate } from '../base/value-text.ts';
import { type Page, type StoryFilter, type StoryOrder, type StoryRow, StoryStore } from '../storage/story-store.ts';
import type { Article } from './article.ts';
import { Frequencies } from './frequencies.ts';
import { labelStory } from './labels.ts';
import { loadModel, type Model } from './model.ts';
import { modelJudge, Pool, type PoolLimits, type Story } from './pool.ts';
import { aligned, bytesOf, decodeProfile, encodeProfile } from './profile-bytes.ts';
import { abridge, readArticle } from './profile.ts';

export interface StoryOptions extends PoolLimits {
  readonly model?: Model;
}

export interface Merge {
  readonly from: string;
  readonly into: string;
  /** The articles that were in `from`. */
  readonly articles: readonly string[];
}

export interface Assignment {
  readonly id: string;
  /** The article's story when the call returned. */
  readonly storyId: string;
  /** The id had been added before, so nothing changed. */
  readonly repeated: boolean;
  /** The merges that the article caused, to be applied in order. */
  readonly merges: readonly Merge[];
}

export interface StorySummary {
  readonly id: string;
  readonly label: string;
  readonly keywords: readonly string[];
  readonly size: number;
  readonly oldest: string;
  readonly newest: string;
  readonly languages: Readonly<Record<string, number>>;
  readonly archived: boolean;
  readonly timeline: readonly { day: string; articles: number }[];
}

export interface StoryDetail extends StorySummary {
  readonly articles: readonly { id: string; timestamp: string; lang: string; title: string }[];
}

export interface StoryStatus {
  readonly articles: number;
  readonly stories: number;
  readonly activeStories: number;
  readonly merges: number;
  readonly newest: string | null;
}

export type StoryQuery = Partial<StoryFilter & Page & { readonly sort: StoryOrder }>;

/** What is held in memory. It can always be rebuilt from the store. */
interface Memory {
  readonly pool: Pool;
  readonly frequencies: Frequencies;
  readonly version: number;
}

const DEFAULT_ROWS = 20;
const CHECKPOINT_ARTICLES = 2000;
const LABEL_TITLES = 50;
const KEPT_TITLE_CHARACTERS = 300;

const timeText = (time: number): string => formatDate(new Date(time));

/** The stories of one stream, kept in one SQLite file. Several engines may have the same file open. */
export class StoryEngine {
  readonly #store: StoryStore;
  readonly #model: Model;
  #memory: Memory | undefined;

  constructor(
    path: string,
    private readonly options: StoryOptions = {},
  ) {
    this.#model = options.model ?? loadModel();
    this.#store = new StoryStore(path);
  }

  /** Whether the file may hold changes that this engine has not read, as it does before the first article. */
  get isBehind(): boolean {
    return this.#memory?.version !== this.#store.foreignVersion();
  }

  add(article: Article): Assignment {
    return this.addAll([article])[0];
  }

  /** Adds articles in order, all or none. Once this returns they survive the end of the process. */
  addAll(articles: readonly Article[]): Assignment[] {
    try {
      return this.#store.write(() => {
        const memory = this.#recall();
        // A story is written once for the whole batch, with the arrival of the last article that changed it.
        const changed = new Map<number, { story: Story; arrival: number }>();
        const outcomes = articles.map((article) =>
          this.storyOf(article.id) === undefined ? this.#place(article, memory, changed) : undefined,
        );
        for (const { story, arrival } of changed.values()) this.#save(story, !memory.pool.get(story.id), arrival);
        return articles.map(({ id }, i) => ({
          id,
          storyId: String(this.#store.storyOf(id)),
          repeated: !outcomes[i],
          merges: outcomes[i] ?? [],
        }));
      });
    } catch (error) {
      this.#memory = undefined;
      throw error;
    }
  }

  storyOf(articleId: string): string | undefined {
    return this.#store.storyOf(articleId)?.toString();
  }

  list(query: StoryQuery = {}): { total: number; stories: StorySummary[] } {
    const { minSize = 1, from = -Infinity, to = Infinity, sort = 'newest', start = 0, rows = DEFAULT_ROWS } = query;
    return this.#store.read(() => {
      const found = this.#store.stories({ minSize, from, to }, sort, { start, rows });
      return { total: found.total, stories: found.rows.map((row) => this.#summary(row)) };
    });
  }

  /** A story with a page of its articles, newest first. The id of a merged story leads to its survivor. */
  get(id: string, { start = 0, rows = DEFAULT_ROWS }: Partial<Page> = {}): StoryDetail | undefined {
    return this.#store.read(() => {
      const row = this.#row(id);
      if (!row) return undefined;
      const page = this.#store.articles(row.id, { start, rows });
      const articles = page.map(({ time, ...article }) => ({ ...article, timestamp: timeText(time) }));
      return { ...this.#summary(row), articles };
    });
  }

  /** The active stories that are most like one, best first. */
  near(id: string, rows = DEFAULT_ROWS): (StorySummary & { score: number })[] | undefined {
    return this.#store.read(() => {
      const row = this.#row(id);
      if (!row) return undefined;
      const matches = this.#recall().pool.rank(decodeProfile(row.profile), rows + DEFAULT_ROWS);
      const others = matches.filter(({ story }) => story.id !== row.id).slice(0, rows);
      return others.flatMap(({ story, score }) => {
        const other = this.#store.story(story.id);
        return other ? { ...this.#summary(other), score } : [];
      });
    });
  }

  status(): StoryStatus {
    const { newest, ...counts } = this.#store.counts();
    return { ...counts, newest: newest === null ? null : timeText(newest) };
  }

  close(): void {
    this.#store.close();
  }

  #recall(): Memory {
    const version = this.#store.foreignVersion();
    if (this.#memory?.version === version) return this.#memory;
    const { counts, log } = this.#store.frequencies();
    const frequencies = new Frequencies(counts && new Uint16Array(aligned(counts)));
    for (const cells of log) frequencies.raise(new Int32Array(aligned(cells)));
    const pool = new Pool(this.#model.rank, this.options, this.#store.lastStoryId());
    for (const { id, profile } of this.#store.activeStories()) pool.insert({ id, profile: decodeProfile(profile) });
    return (this.#memory = { pool, frequencies, version });
  }

  #place(
    article: Article,
    { pool, frequencies }: Memory,
    changed: Map<number, { story: Story; arrival: number }>,
  ): Merge[] {
    const { profile, cells } = readArticle(article, frequencies);
    const { story, merges, archived } = pool.add(profile, modelJudge(this.#model));
    const moves = merges.map(({ from, into }) => {
      changed.delete(from);
      return { from: String(from), into: String(into), articles: this.#store.merge(from, into) };
    });
    const title = (article.title.trim() || article.body).slice(0, KEPT_TITLE_CHARACTERS).toWellFormed();
    const arrival = this.#store.addArticle({ ...article, title }, story.id, bytesOf(cells));
    for (const one of [story, ...archived]) changed.set(one.id, { story: one, arrival });
    if (arrival % CHECKPOINT_ARTICLES === 0) this.#store.checkpointFrequencies(bytesOf(frequencies.counts));
    return moves;
  }

  #save({ id, profile }: Story, isArchived: boolean, arrival: number): void {
    const { size, oldest, newest } = profile;
    const bytes = encodeProfile(isArchived ? abridge(profile) : profile);
    this.#store.saveStory({ id, size, oldest, newest, archived: isArchived ? 1 : 0, profile: bytes }, arrival);
  }

  #row(id: string): StoryRow | undefined {
    return /^\d+$/.test(id) ? this.#store.story(Number(id)) : undefined;
  }

  #summary({ id, size, oldest, newest, archived, profile }: StoryRow): StorySummary {
    const { views, languages } = decodeProfile(profile);
    const titles = this.#store.articles(id, { start: 0, rows: LABEL_TITLES }).map(({ title }) => title);
    return {
      id: String(id),
      ...labelStory(titles, views.words, languages.keys()),
      size,
      oldest: timeText(oldest),
      newest: timeText(newest),
      languages: Object.fromEntries(languages),
      archived: archived === 1,
      timeline: this.#store.timeline(id),
    };
  }
}
