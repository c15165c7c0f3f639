import { Command } from 'commander';
import { messageOf } from '../base/errors.ts';
import { VERSION } from '../base/package.ts';
import { authCommand } from './commands/auth.ts';
import { checkCommand } from './commands/check.ts';
import { cloudExampleCommand } from './commands/cloud-example.ts';
import { learnCommand } from './commands/learn.ts';
import { limitsCommand } from './commands/limits.ts';
import { postCommand } from './commands/post.ts';
import { createCommand } from './commands/create.ts';
import { backupCommand, migrateCommand, restoreCommand, verifyCommand } from './commands/data.ts';
import { exampleCommand } from './commands/example.ts';
import { startCommand } from './commands/start.ts';
import { storiesCommand } from './commands/stories.ts';

// Each command's file declares its flags and imports its implementation only when it runs.
const COMMANDS: (() => Command)[] = [
  startCommand,
  exampleCommand,
  cloudExampleCommand,
  createCommand,
  postCommand,
  learnCommand,
  storiesCommand,
  checkCommand,
  migrateCommand,
  verifyCommand,
  backupCommand,
  restoreCommand,
  authCommand,
  limitsCommand,
];

const program = new Command('sundog').description('A Solr-compatible search server.').version(VERSION);
for (const command of COMMANDS) program.addCommand(command());

try {
  await program.parseAsync();
} catch (error) {
  console.error(`sundog: ${messageOf(error)}`);
  process.exitCode = 1;
}
