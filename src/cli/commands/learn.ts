import { Command } from 'commander';
import type { LearnFlags } from '../learn.ts';
import { credentialsOption, portOption, solrUrlOption } from '../flags.ts';

export function learnCommand(): Command {
  return new Command('learn')
    .description("learn a core's labels and embeddings, for the analysis API")
    .requiredOption('-c, --core <name>', "the core's name")
    .option('-s, --home <directory>', 'a home directory that no server is using')
    .addOption(portOption('the port of the running server'))
    .addOption(solrUrlOption('its URL instead, as for TLS'))
    .addOption(credentialsOption())
    .action(async (flags: LearnFlags) => (await import('../learn.ts')).learn(flags));
}
