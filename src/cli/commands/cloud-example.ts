import { Command } from 'commander';
import { parsePort } from '../flags.ts';
import type { CloudExampleFlags } from '../cloud-example.ts';

export function cloudExampleCommand(): Command {
  return new Command('cloud-example')
    .description('run three nodes and three NATS servers on loopback, with an example collection')
    .option('-s, --home <directory>', 'where they all keep their files', 'cloud-home')
    .option('-p, --port <number>', 'the first of three ports for HTTP', parsePort, 8983)
    .option('--nats-port <number>', 'the first of six ports for NATS', parsePort, 4222)
    .action(async (flags: CloudExampleFlags) => (await import('../cloud-example.ts')).runCloudExample(flags));
}
