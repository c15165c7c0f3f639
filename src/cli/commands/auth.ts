import { Command, Option } from 'commander';
import type * as Auth from '../auth.ts';
import { DEFAULT_HOME } from '../flags.ts';

const auth = (): Promise<typeof Auth> => import('../auth.ts');

export function authCommand(): Command {
  const command = new Command('auth').description("set up a home's users; a running server follows within a second");
  const add = (usage: string, description: string): Command =>
    command
      .command(usage)
      .description(description)
      .option('-s, --home <directory>', 'the home directory', DEFAULT_HOME);
  add('enable', 'require passwords, with an administrator and a read-only user')
    .option('-u, --credentials <user[:password]>', 'the administrator; a password is made up unless given', 'admin')
    .option('--reader <user[:password]>', 'the read-only user', 'reader')
    .action(async (flags: Auth.EnableFlags) => (await auth()).enable(flags));
  add('add <user[:password]>', "add a user, or change one's password")
    .addOption(
      new Option('--role <role>', 'what the user may do; a new user only reads').choices(['reader', 'writer', 'admin']),
    )
    .action(async (user: string, flags: Auth.AddFlags) => (await auth()).addUser(user, flags));
  add('remove <user>', 'remove a user').action(async (user: string, { home }: Auth.HomeFlag) =>
    (await auth()).removeUser(user, home),
  );
  add('disable', 'let everyone do everything again').action(async ({ home }: Auth.HomeFlag) =>
    (await auth()).disable(home),
  );
  return command;
}
