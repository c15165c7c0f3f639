import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { badRequest, messageOf } from '../base/errors.ts';
import { type Article, nameIn, parseArticle } from './article.ts';

/** Parses each line that is not blank, from a plain or gzipped file or from standard input (`-`). */
export async function readLines<T>(path: string, parse: (line: string) => T): Promise<T[]> {
  let input: Readable = path === '-' ? process.stdin : createReadStream(path);
  // The pipeline destroys its last stream with any error, which the loop below then meets.
  if (path.endsWith('.gz')) input = pipeline(input, createGunzip(), () => undefined);
  const items: T[] = [];
  let number = 0;
  try {
    for await (const line of createInterface({ input, crlfDelay: Infinity })) {
      number++;
      if (line.trim() !== '') items.push(parse(line.trim()));
    }
  } catch (error) {
    throw badRequest(`${path}${number > 0 ? `, line ${number}` : ''}: ${messageOf(error)}`);
  }
  return items;
}

export interface LabelledArticle extends Article {
  readonly gold: string;
}

export function withoutRepeats<T extends Article>(articles: readonly T[]): T[] {
  const seen = new Set<string>();
  return articles.filter(({ id }) => !seen.has(id) && seen.add(id));
}

export async function readLabelled(path: string): Promise<LabelledArticle[]> {
  const articles = await readLines(path, (line) => {
    const json: unknown = JSON.parse(line);
    return { ...parseArticle(json), gold: nameIn(json, 'story_id') };
  });
  return withoutRepeats(articles);
}
