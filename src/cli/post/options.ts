// The command line: the flags of `bin/solr post`, those of Solr's older `bin/post`, and post.jar's -D properties.
import { Command, Option } from 'commander';
import { didYouMean } from '../../base/nearest-name.ts';
import { credentialsOption, parseSolrUrl, portOption, wholeNumberFrom } from '../flags.ts';
import type { DecimalMark } from './numbers.ts';

export interface PostOptions {
  /** The update handler, with any parameters. */
  readonly url: URL;
  readonly mode?: 'files' | 'args' | 'stdin' | 'web';
  readonly type?: string;
  readonly filetypes?: string;
  readonly format?: 'solr';
  readonly recursive?: number;
  readonly delay?: number;
  readonly skipCommit?: boolean;
  readonly optimize?: boolean;
  readonly credentials?: string;
  readonly out?: boolean;
  readonly dryRun?: boolean;
  readonly quiet?: boolean;
  readonly raw?: boolean;
  readonly encoding?: string;
  readonly dateOrder?: 'dmy' | 'mdy';
  readonly decimal?: DecimalMark;
}

interface Flags extends Omit<PostOptions, 'url'> {
  url?: string;
  solrUrl?: string;
  name?: string;
  host: string;
  port: number;
  params?: string;
}

const isYes = (value: string): boolean => /^(yes|true|on|1)$/i.test(value);
const valueOf = (flag: string) => (value: string) => [flag, value];

/** post.jar's properties as flags. */
const PROPERTIES: Readonly<Record<string, (value: string) => string[]>> = {
  ...Object.fromEntries(
    ['url', 'host', 'port', 'type', 'params', 'filetypes', 'format', 'delay', 'encoding'].map((name) => [
      name,
      valueOf(`--${name}`),
    ]),
  ),
  c: valueOf('--name'),
  data: valueOf('--mode'),
  basicauth: valueOf('--credentials'),
  auto: () => [],
  recursive: (value) => (/^\d+$/.test(value) ? ['--recursive', value] : isYes(value) ? [] : ['--recursive', '0']),
  commit: (value) => (isYes(value) ? [] : ['--skip-commit']),
  optimize: (value) => (isYes(value) ? ['--optimize'] : []),
  out: (value) => (isYes(value) ? ['--out'] : []),
};

const ALIASES: ReadonlyMap<string, string> = new Map([
  ['-ft', '--filetypes'],
  ['--solr-update-url', '--url'],
  ['--user', '--credentials'],
  ['--collection', '--name'],
]);

function standardFlags(args: readonly string[]): string[] {
  const flags: string[] = [];
  for (let i = 0; i < args.length; i++) {
    const [arg, next = ''] = [args[i].replace(/^-(?=[a-z][a-z-]{2})/, '--'), args[i + 1]];
    const property = /^-D([^=]+)=?(.*)$/s.exec(arg);
    if (property) {
      const [, name, value] = property;
      if (!Object.hasOwn(PROPERTIES, name))
        throw new Error(`Unknown option -D${name}.${didYouMean(name, Object.keys(PROPERTIES))}`);
      flags.push(...PROPERTIES[name](value || 'yes'));
    } else if (/^--(commit|out|optimize|recursive)$/.test(arg) && /^(yes|no|true|false)$/.test(next)) {
      flags.push(...PROPERTIES[arg.slice(2)](args[++i]));
    } else if (arg === '--data' || (arg === '-d' && !/^\d+$/.test(next))) {
      flags.push('--mode', next === '' || next.startsWith('-') ? 'stdin' : 'args');
    } else if (arg !== '--commit') flags.push(ALIASES.get(arg) ?? arg);
  }
  return flags;
}

function updateUrl({ url, solrUrl, name, host, port, params }: Flags): URL {
  if (url === undefined && name === undefined)
    throw new Error('Name a core with -c NAME, or its update handler with --url.');
  const root = solrUrl ?? `http://${host}:${port}/solr`;
  const text = url ?? `${root}/${encodeURIComponent(name ?? '')}/update`;
  if (!/^https?:/.test(text) || !URL.canParse(text)) throw new Error(`"${text}" is not an http or https URL.`);
  const parsed = new URL(text);
  for (const [key, value] of new URLSearchParams(params)) parsed.searchParams.append(key, value);
  return parsed;
}

export function parseCommandLine(args: readonly string[]): { options: PostOptions; inputs: string[] } {
  const command = new Command('sundog post')
    .description("Sends documents to a core and commits them. post.jar's -Dname=value options work too.")
    .argument('[inputs...]', 'files, folders, URLs or, with -d, the data itself; standard input when there are none')
    .option('-c, --name <core>', 'the core or collection')
    .option('--host <host>', 'the server', '127.0.0.1')
    .addOption(portOption('its port'))
    .option('-s, --solr-url <url>', 'the server as a URL', parseSolrUrl)
    .option('--url <url>', 'the whole URL of an update handler')
    .addOption(credentialsOption())
    .addOption(new Option('--mode <mode>', 'what the inputs are').choices(['files', 'args', 'stdin', 'web']))
    .option('-t, --type <type>', 'the media type, when the name and content do not show it')
    .option('--filetypes <list>', 'the extensions to take from folders and sites, or *')
    .addOption(new Option('--format <format>', "send JSON as Solr's commands").choices(['solr']))
    .option('--params <query>', 'more request parameters, URL-encoded')
    .option('-r, --recursive <depth>', 'how deep to follow folders (all) or links (1)', wholeNumberFrom(0))
    .option('-d, --delay <seconds>', 'the pause between files (0) or pages (10)', wholeNumberFrom(0))
    .option('--skip-commit', 'do not commit at the end')
    .option('-o, --optimize', 'optimize at the end')
    .option('--encoding <charset>', 'of files that do not show theirs, such as windows-1250')
    .addOption(new Option('--date-order <order>', 'how to read 01/02/2024').choices(['dmy', 'mdy']))
    .addOption(new Option('--decimal <mark>', 'how to read 1,234 and 1.234').choices(['point', 'comma']))
    .option('--raw', 'send the bytes as they are, without tidying')
    .option('--dry-run', 'read and check the inputs, but send nothing')
    .option('--out', "print the server's answers")
    .option('-q, --quiet', 'print only failures')
    .parse(standardFlags(args), { from: 'user' });
  const flags = command.opts<Flags>();
  return { options: { ...flags, url: updateUrl(flags) }, inputs: command.args };
}
