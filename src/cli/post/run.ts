import { once } from 'node:events';
import { fstatSync } from 'node:fs';
import { parseCommandLine } from './options.ts';
import { post } from './post.ts';

/** Waits only for a pipe or a file: a program that merely starts this one may never close its input. */
async function isPipedIn(): Promise<boolean> {
  const stats = fstatSync(0);
  if (!stats.isFIFO() && !stats.isFile()) return false;
  await once(process.stdin, 'readable');
  return process.stdin.readableLength > 0;
}

export async function runPost(args: readonly string[]): Promise<boolean> {
  const { options, inputs } = parseCommandLine(args);
  if (inputs.length > 0 || options.mode) return post(inputs, options);
  if (options.optimize) return post((await isPipedIn()) ? ['-'] : [], options);
  if (process.stdin.isTTY) throw new Error('Name files or folders to post. --help lists the options.');
  return post(['-'], options);
}
