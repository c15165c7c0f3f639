import { Command } from 'commander';
import { serve, type ServeFlags, withServeFlags } from '../serve.ts';

export function startCommand(): Command {
  return withServeFlags(new Command('start'))
    .description('serve the cores of a home directory, in the foreground')
    .option('--cloud <urls>', 'join the cluster of these NATS servers, as in nats://a:4222,nats://b:4222')
    .option('--advertise <host>', 'the name by which clients reach this node of a cluster')
    .action(async (flags: ServeFlags) => void (await serve(flags)));
}
