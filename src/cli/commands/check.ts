import { Command } from 'commander';

export function checkCommand(): Command {
  return new Command('check')
    .description(
      'Read a configset and say what is supported, ignored or missing. Exits with 1 unless all is supported.',
    )
    .argument('<directory>', 'a config directory, or the core or configset that has one')
    .option(
      '-D, --define <name=value...>',
      'properties, as in core.properties; "schema" and "config" choose other files',
    )
    .option('--json', 'print JSON instead of text')
    .action(async (directory: string, options: { define?: string[]; json?: boolean }) => {
      const { checkConfigset, formatReport } = await import('../check-configset.ts');
      const report = checkConfigset(directory, options.define ?? []);
      console.log(options.json ? JSON.stringify(report, null, 2) : formatReport(report));
      if (report.unsupported.length > 0) process.exitCode = 1;
    });
}
