import { Command } from 'commander';
import { serve, type ServeFlags, withServeFlags } from '../serve.ts';

export function startCommand(): Command {
  return withServeFlags(new Command('start'))
    .description('serve the cores of a home directory, in the foreground')
    .action(async (flags: ServeFlags) => void (await serve(flags)));
}
