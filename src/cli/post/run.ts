import { parseCommandLine } from './options.ts';
import { post } from './post.ts';

export function runPost(args: readonly string[]): Promise<boolean> {
  const { options, inputs } = parseCommandLine(args);
  if (inputs.length > 0 || options.mode) return post(inputs, options);
  if (process.stdin.isTTY && !options.optimize)
    throw new Error('Name files or folders to post. --help lists the options.');
  return post(process.stdin.isTTY || options.optimize ? [] : ['-'], options);
}
