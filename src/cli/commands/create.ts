import { Command } from 'commander';
import { credentialsOption, DEFAULT_HOME, portOption, solrUrlOption } from '../flags.ts';
import type { CreateFlags } from '../create-core.ts';

export function createCommand(): Command {
  return new Command('create')
    .description('make a core, in the running server if there is one')
    .requiredOption('-c, --name <name>', "the core's name")
    .option('-d, --conf-dir <directory>', 'a configset to copy, or "_default" (schemaless) or "example"', '_default')
    .option('-s, --home <directory>', `the home directory (default: the running server's, or "${DEFAULT_HOME}")`)
    .addOption(portOption('the port of the running server'))
    .addOption(solrUrlOption('its URL instead, as for TLS'))
    .addOption(credentialsOption())
    .action(async (flags: CreateFlags) => (await import('../create-core.ts')).createCore(flags));
}
