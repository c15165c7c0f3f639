import { Command } from 'commander';
import type { LearnFlags } from '../learn.ts';
import { portOption } from '../serve.ts';

export function learnCommand(): Command {
  return new Command('learn')
    .description("learn a core's labels and embeddings, for the analysis API")
    .requiredOption('-c, --core <name>', "the core's name")
    .addOption(portOption('the port of the running server'))
    .option('-s, --home <directory>', 'a home directory that no server is using')
    .option('-u, --credentials <user:password>', 'for a server that needs them')
    .action(async (flags: LearnFlags) => (await import('../learn.ts')).learn(flags));
}
