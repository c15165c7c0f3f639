import { Command } from 'commander';
import { defineOption } from '../flags.ts';

export function checkCommand(): Command {
  return new Command('check')
    .description('say what of a configset is supported, ignored or missing; exits with 1 if anything is missing')
    .argument('<directory>', 'a config directory, or the core or configset that has one')
    .addOption(defineOption('a property, as in core.properties; "schema" and "config" choose other files'))
    .option('--json', 'print JSON instead of text')
    .action(async (directory: string, options: { define?: Record<string, string>; json?: boolean }) => {
      const { checkConfigset, formatReport } = await import('../check-configset.ts');
      const report = checkConfigset(directory, options.define ?? {});
      console.log(options.json ? JSON.stringify(report, null, 2) : formatReport(report));
      if (report.unsupported.length > 0) process.exitCode = 1;
    });
}
