import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { packagePath } from '../../base/package.ts';
import { serve, type ServeFlags, withServeFlags } from '../serve.ts';

async function runExample(flags: ServeFlags): Promise<void> {
  const documents = JSON.parse(readFileSync(packagePath('example-docs', 'sky.json'), 'utf8')) as object[];
  const { url } = await serve(flags, { example: { configset: 'example', documents } });
  console.log(`Try:\n  curl '${url}/example/select?q=ice+halo&fl=id,title,score&rows=3'`);
}

export function exampleCommand(): Command {
  return withServeFlags(new Command('example'))
    .description('as start, with an example core and its documents')
    .action(runExample);
}
