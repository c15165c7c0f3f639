// The commands that look after a core's data.
import { Command } from 'commander';
import type { BackupFlags, CoreFlags, RestoreFlags } from '../core-data.ts';
import type { MigrateFlags } from '../migrate/migrate.ts';
import { credentialsOption, DEFAULT_HOME, defineOption, solrUrlOption, wholeNumberFrom } from '../flags.ts';

const inHome = (name: string): Command =>
  new Command(name).option('-s, --home <directory>', 'the home directory', DEFAULT_HOME);

const ofBackup = (name: string): Command =>
  inHome(name)
    .requiredOption('-c, --core <name>', "the core's name")
    .option('--location <directory>', "where backups are kept (default: the core's data directory)");

export function verifyCommand(): Command {
  return inHome('verify')
    .description('check every page of a core or a backup, running or not; exits with 1 on damage')
    .argument('[directory]', 'a backup or a data directory, instead of cores')
    .option('-c, --core <name>', 'one core (default: all)')
    .action(async (directory: string | undefined, flags: CoreFlags) => {
      if (!(await import('../core-data.ts')).verify(directory, flags)) process.exitCode = 1;
    });
}

export function backupCommand(): Command {
  return ofBackup('backup')
    .description("copy a core's last hard commit and its config, running or not")
    .option('--name <name>', "the backup's name (default: the time)")
    .option('--keep <number>', 'remove all but so many of the backups that are named by their time', wholeNumberFrom(1))
    .action(async (flags: BackupFlags) => (await import('../core-data.ts')).backUp(flags));
}

export function restoreCommand(): Command {
  return ofBackup('restore')
    .description("replace a core's index with a backup")
    .option('--name <name>', "the backup's name (default: the newest that is named by its time)")
    .addOption(solrUrlOption('restore through the running server, such as http://127.0.0.1:8983/solr'))
    .addOption(credentialsOption())
    .action(async (flags: RestoreFlags) => (await import('../core-data.ts')).restore(flags));
}

export function migrateCommand(): Command {
  return inHome('migrate')
    .description("make a core from a running Solr core's config and stored documents")
    .argument('<url>', 'the Solr core, such as http://127.0.0.1:8983/solr/books')
    .option('-c, --core <name>', "the new core's name (default: as in the URL)")
    .addOption(credentialsOption())
    .addOption(defineOption("for core.properties: a property that Solr's config relies on"))
    .option('--parent-filter <query>', 'matches the root documents, where children have no _nest_path_')
    .option('--rows <number>', 'documents per request', wholeNumberFrom(1), 1000)
    .option('--dry-run', 'only say which fields can be recovered')
    .action(async (url: string, flags: MigrateFlags) => {
      if (!(await (await import('../migrate/migrate.ts')).migrate(url, flags))) process.exitCode = 1;
    });
}
