import { Command } from 'commander';

/** Its flags follow two of Solr's tools and not commander's rules, so they are handed on unread. */
export function postCommand(): Command {
  return new Command('post')
    .description('send files, folders, web pages, arguments or standard input to a core')
    .argument('[arguments...]')
    .allowUnknownOption()
    .helpOption(false)
    .action(async (args: string[]) => {
      const { runPost } = await import('../post/run.ts');
      if (!(await runPost(args))) process.exitCode = 1;
    });
}
