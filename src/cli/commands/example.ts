import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { Command } from 'commander';
import { packagePath } from '../../base/package.ts';
import { serve, type ServeFlags, withServeFlags } from '../serve.ts';

const CORE = 'example';
const FORMATS: readonly string[] = ['.json', '.xml', '.csv'];

async function loadDocuments(coreUrl: string): Promise<void> {
  for (const file of readdirSync(packagePath('example-docs')).filter((name) => FORMATS.includes(extname(name)))) {
    const reply = await fetch(`${coreUrl}/update?commit=true`, {
      method: 'POST',
      headers: { 'content-type': `application/${extname(file).slice(1)}` },
      body: readFileSync(packagePath('example-docs', file)),
    });
    if (!reply.ok) throw new Error(`The example file ${file} was refused: ${await reply.text()}`);
  }
}

async function runExample(flags: ServeFlags): Promise<void> {
  const isNew = !existsSync(join(flags.home, CORE));
  if (isNew) (await import('../create-core.ts')).createOffline(flags.home, CORE, 'example');
  const { url } = await serve(flags);
  if (isNew) await loadDocuments(`${url}/${CORE}`);
  console.log(`Try:\n  curl '${url}/${CORE}/select?q=ice+halo&fl=id,title,score&rows=3'`);
}

export function exampleCommand(): Command {
  return withServeFlags(new Command('example'))
    .description('as start, with an example core and its documents')
    .action(runExample);
}
