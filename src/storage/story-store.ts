import { type Database, openDatabase, type Statement } from './database.ts';

const FORMAT = {
  version: 1,
  tables: `
    CREATE TABLE stories (id INTEGER PRIMARY KEY, size INTEGER NOT NULL, oldest INTEGER NOT NULL,
      newest INTEGER NOT NULL, changed INTEGER NOT NULL, archived INTEGER NOT NULL);
    CREATE INDEX stories_by_time ON stories (newest);
    CREATE INDEX stories_by_size ON stories (size);
    CREATE INDEX active_stories ON stories (changed) WHERE NOT archived;
    CREATE TABLE profiles (story INTEGER PRIMARY KEY, profile BLOB NOT NULL);
    CREATE TABLE merges (absorbed INTEGER PRIMARY KEY, survivor INTEGER NOT NULL);
    CREATE INDEX merges_by_survivor ON merges (survivor);
    CREATE TABLE articles (arrival INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, story INTEGER NOT NULL,
      time INTEGER NOT NULL, lang TEXT NOT NULL, title TEXT NOT NULL);
    CREATE INDEX articles_by_story ON articles (story, time);
    CREATE TABLE frequencies (counts BLOB NOT NULL);
    CREATE TABLE frequency_log (arrival INTEGER PRIMARY KEY, cells BLOB NOT NULL)`,
};

export interface StoryRow {
  readonly id: number;
  readonly size: number;
  readonly oldest: number;
  readonly newest: number;
  readonly archived: 0 | 1;
  readonly profile: Uint8Array;
}

export interface ArticleRow {
  readonly id: string;
  readonly time: number;
  readonly lang: string;
  readonly title: string;
}

export interface Page {
  readonly start: number;
  readonly rows: number;
}

export interface StoryFilter {
  readonly minSize: number;
  /** Stories whose span of time meets this one. */
  readonly from: number;
  readonly to: number;
}

export interface StoryCounts {
  readonly articles: number;
  readonly stories: number;
  readonly activeStories: number;
  readonly merges: number;
  readonly newest: number | null;
}

const STORIES = 'SELECT id, size, oldest, newest, archived, profile FROM stories JOIN profiles ON story = id';
const FILTER = 'WHERE size >= @minSize AND newest >= @from AND oldest <= @to';
const ORDERS = { newest: 'newest DESC, id DESC', size: 'size DESC, id DESC' };
export type StoryOrder = keyof typeof ORDERS;

/** One stream's stories, their articles and the term counts, which are a checkpoint and a log of what followed. */
export class StoryStore {
  readonly #database: Database;
  readonly #statements = new Map<string, Statement>();

  constructor(path: string) {
    this.#database = openDatabase(path, FORMAT);
  }

  #sql<Row>(text: string): Statement<Row> {
    let statement = this.#statements.get(text);
    if (!statement) this.#statements.set(text, (statement = this.#database.prepare(text)));
    return statement as Statement<Row>;
  }

  #value<T>(text: string, ...values: unknown[]): T | undefined {
    return this.#sql<T>(text)
      .pluck()
      .get(...values);
  }

  write<T>(action: () => T): T {
    return this.#database.transaction(action).immediate();
  }

  read<T>(action: () => T): T {
    return this.#database.transaction(action)();
  }

  /** Changes whenever another connection has written. */
  foreignVersion(): number {
    return this.#value<number>('PRAGMA data_version') ?? 0;
  }

  /** Gives the article's number in the order of arrival. */
  addArticle({ id, time, lang, title }: ArticleRow, story: number, cells: Uint8Array): number {
    const insert = this.#sql('INSERT INTO articles (id, story, time, lang, title) VALUES (?, ?, ?, ?, ?)');
    const arrival = Number(insert.run(id, story, time, lang, title).lastInsertRowid);
    this.#sql('INSERT INTO frequency_log VALUES (?, ?)').run(arrival, cells);
    return arrival;
  }

  saveStory({ id, size, oldest, newest, archived, profile }: StoryRow, changed: number): void {
    this.#sql('REPLACE INTO stories VALUES (?, ?, ?, ?, ?, ?)').run(id, size, oldest, newest, changed, archived);
    this.#sql('REPLACE INTO profiles VALUES (?, ?)').run(id, profile);
  }

  /** Gives the ids of the articles that moved. */
  merge(absorbed: number, survivor: number): string[] {
    this.#sql('DELETE FROM stories WHERE id = ?').run(absorbed);
    this.#sql('DELETE FROM profiles WHERE story = ?').run(absorbed);
    this.#sql('UPDATE merges SET survivor = ? WHERE survivor = ?').run(survivor, absorbed);
    this.#sql('INSERT INTO merges VALUES (?, ?)').run(absorbed, survivor);
    return this.#sql<string>('UPDATE articles SET story = ? WHERE story = ? RETURNING id')
      .pluck()
      .all(survivor, absorbed);
  }

  checkpointFrequencies(counts: Uint8Array): void {
    this.#database.exec('DELETE FROM frequencies; DELETE FROM frequency_log');
    this.#sql('INSERT INTO frequencies VALUES (?)').run(counts);
  }

  frequencies(): { counts: Uint8Array | undefined; log: Iterable<Uint8Array> } {
    return {
      counts: this.#value('SELECT counts FROM frequencies'),
      log: this.#sql<Uint8Array>('SELECT cells FROM frequency_log ORDER BY arrival').pluck().all(),
    };
  }

  lastStoryId(): number {
    const last = (text: string): number => this.#value<number | null>(text) ?? 0;
    return Math.max(last('SELECT max(id) FROM stories'), last('SELECT max(absorbed) FROM merges'));
  }

  activeStories(): Iterable<StoryRow> {
    return this.#sql<StoryRow>(`${STORIES} WHERE NOT archived ORDER BY changed`).iterate();
  }

  storyOf(article: string): number | undefined {
    return this.#value('SELECT story FROM articles WHERE id = ?', article);
  }

  /** A story, or the one that absorbed it. */
  story(id: number): StoryRow | undefined {
    const survivor = this.#value<number>('SELECT survivor FROM merges WHERE absorbed = ?', id);
    return this.#sql<StoryRow>(`${STORIES} WHERE id = ?`).get(survivor ?? id);
  }

  stories(filter: StoryFilter, order: StoryOrder, page: Page): { total: number; rows: StoryRow[] } {
    const select = `SELECT id FROM stories ${FILTER} ORDER BY ${ORDERS[order]} LIMIT @rows OFFSET @start`;
    const ids = this.#sql<number>(select)
      .pluck()
      .all({ ...filter, ...page });
    return {
      total: this.#value<number>(`SELECT count(*) FROM stories ${FILTER}`, filter) ?? 0,
      rows: ids.flatMap((id) => this.story(id) ?? []),
    };
  }

  /** Newest first. */
  articles(story: number, { start, rows }: Page): ArticleRow[] {
    return this.#sql<ArticleRow>(
      'SELECT id, time, lang, title FROM articles WHERE story = ? ORDER BY time DESC, arrival DESC LIMIT ? OFFSET ?',
    ).all(story, rows, start);
  }

  /** The number of a story's articles on each day (UTC) that has some. */
  timeline(story: number): { day: string; articles: number }[] {
    return this.#sql<{ day: string; articles: number }>(
      "SELECT date(time / 1000, 'unixepoch') AS day, count(*) AS articles FROM articles WHERE story = ? GROUP BY day",
    ).all(story);
  }

  counts(): StoryCounts {
    return this.#sql<StoryCounts>(
      `SELECT (SELECT count(*) FROM articles) AS articles, (SELECT count(*) FROM stories) AS stories,
        (SELECT count(*) FROM stories WHERE NOT archived) AS activeStories,
        (SELECT count(*) FROM merges) AS merges, (SELECT max(newest) FROM stories) AS newest`,
    ).all()[0];
  }

  close(): void {
    this.#database.close();
  }
}
