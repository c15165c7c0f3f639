import { CandidateIndex } from './candidates.ts';
import { compare, DAY_MS } from './features.ts';
import { type Linear, type Model, score } from './model.ts';
import { combine, type Profile } from './profile.ts';

export interface Story {
  readonly id: number;
  profile: Profile;
}

export interface Match {
  readonly story: Story;
  readonly features: number[];
  readonly score: number;
}

export interface PoolLimits {
  /** Beyond this many active stories, the one that has been quiet longest is archived. */
  readonly maxActive?: number;
  /** A story is archived when the stream has moved this far past its newest article. */
  readonly archiveAfterDays?: number;
}

/** The decisions that follow ranking. A model makes them in service; gold labels may make them in training. */
export interface Judge {
  /** The story that the article joins, if any. */
  accept(ranked: readonly Match[]): Story | undefined;
  /** Told where the article went, before any merge is considered. */
  placed?(story: Story): void;
  merge(features: number[], smaller: Story, larger: Story): boolean;
}

export function modelJudge({ accept, merge }: Model): Judge {
  return {
    accept: ([best]) => (best && score(accept, best.features) > 0 ? best.story : undefined),
    merge: (features) => score(merge, features) > 0,
  };
}

export interface Placement {
  /** Where the article is after the merges. */
  readonly story: Story;
  readonly merges: readonly { readonly from: number; readonly into: number }[];
  readonly archived: readonly Story[];
}

const RANKED = 16;
const MERGE_CANDIDATES = 3;
const CLOCK_ARTICLES = 15;
/** Archiving looks past this many fresh stories, so that one with a wrong date does not shield the rest. */
const ARCHIVE_LOOKAHEAD = 8;

/** The active stories, in memory: ranks them for each article, then joins or opens one, and merges. */
export class Pool {
  /** In the order of their last change. */
  readonly #stories = new Map<number, Story>();
  readonly #index = new CandidateIndex();
  readonly #recentTimes: number[] = [];

  constructor(
    private readonly ranker: Linear,
    private readonly limits: PoolLimits = {},
    private lastId = 0,
  ) {}

  /** Makes a story active. Stored stories go back in the order of their last change. */
  insert(story: Story): void {
    this.#stories.set(story.id, story);
    this.#index.add(story.id, story.profile);
  }

  get(id: number): Story | undefined {
    return this.#stories.get(id);
  }

  /** The likeliest stories for `profile`, best first. */
  rank(profile: Profile, limit = RANKED): Match[] {
    const matches: Match[] = [];
    for (const id of this.#index.search(profile, limit)) {
      const story = this.#stories.get(id);
      if (!story) continue;
      const features = compare(profile, story.profile);
      matches.push({ story, features, score: score(this.ranker, features) });
    }
    return matches.sort((a, b) => b.score - a.score);
  }

  add(article: Profile, judge: Judge): Placement {
    const ranked = this.rank(article);
    const joined = judge.accept(ranked);
    let story = joined ?? { id: ++this.lastId, profile: article };
    if (joined) {
      this.#remove(joined);
      joined.profile = combine(joined.profile, article);
    }
    judge.placed?.(story);

    // An article that fits several stories is the evidence that they may be one.
    const merges: { from: number; into: number }[] = [];
    const rivals = joined ? ranked.filter((match) => match.story !== joined).slice(0, MERGE_CANDIDATES) : [];
    for (const { story: rival } of rivals) {
      const [smaller, larger] = rival.profile.size > story.profile.size ? [story, rival] : [rival, story];
      if (!judge.merge(compare(smaller.profile, larger.profile), smaller, larger)) continue;
      this.#remove(rival);
      larger.profile = combine(larger.profile, smaller.profile);
      merges.push({ from: smaller.id, into: larger.id });
      story = larger;
    }
    this.insert(story);
    return { story, merges, archived: this.#archive(article.newest, story) };
  }

  #remove(story: Story): void {
    this.#stories.delete(story.id);
    this.#index.remove(story.id, story.profile);
  }

  #archive(time: number, current: Story): Story[] {
    const { maxActive = 10_000, archiveAfterDays = 60 } = this.limits;
    // The clock is the earliest of the last few times, so that a wrong date cannot empty the pool.
    if (this.#recentTimes.push(time) > CLOCK_ARTICLES) this.#recentTimes.shift();
    const clock = this.#recentTimes.length < CLOCK_ARTICLES ? -Infinity : Math.min(...this.#recentTimes);
    const archived: Story[] = [];
    let kept = 0;
    for (const story of this.#stories.values()) {
      const isStale = clock - story.profile.newest > archiveAfterDays * DAY_MS;
      if (story !== current && (isStale || this.#stories.size > maxActive)) {
        this.#remove(story);
        archived.push(story);
      } else if (++kept > ARCHIVE_LOOKAHEAD) break;
    }
    return archived;
  }
}

/** Runs a whole stream through a pool, and gives each article's story as it stands at the end. */
export function clusterStream(profiles: Iterable<Profile>, model: Model): number[] {
  const pool = new Pool(model.rank);
  const judge = modelJudge(model);
  const mergedInto = new Map<number, number>();
  const placed = Array.from(profiles, (profile) => {
    const { story, merges } = pool.add(profile, judge);
    for (const { from, into } of merges) mergedInto.set(from, into);
    return story.id;
  });
  const survivor = (id: number): number => {
    const next = mergedInto.get(id);
    return next === undefined ? id : survivor(next);
  };
  return placed.map(survivor);
}
