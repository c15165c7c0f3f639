// The flags that several commands have.
import { InvalidArgumentError, Option } from 'commander';

export const DEFAULT_HOME: string = process.env.SOLR_HOME || 'home';

/** Where a command finds the running server. */
export interface ServerFlags {
  readonly port: number;
  readonly solrUrl?: string;
  readonly credentials?: string;
}

export function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 65_536) return Number(text);
  throw new InvalidArgumentError('A port is a number from 0 to 65535.');
}

export const wholeNumberFrom =
  (least: number) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} up.`);
  };

/** It takes a server's URL with or without `/solr`, and gives it with. */
export function parseSolrUrl(text: string): string {
  if (/^https?:\/\//.test(text) && URL.canParse(text)) return text.replace(/(\/solr)?\/?$/, '/solr');
  throw new InvalidArgumentError('Give a URL such as http://127.0.0.1:8983/solr.');
}

/** For a flag that takes `name=value`, and may be repeated. */
export function parsePair(text: string, former: Readonly<Record<string, string>> = {}): Record<string, string> {
  const [name, ...value] = text.split('=');
  return { ...former, [name]: value.join('=') };
}

export const portOption = (meaning: string): Option =>
  new Option('-p, --port <number>', meaning).argParser(parsePort).default(8983).env('SOLR_PORT');

export const solrUrlOption = (meaning: string): Option =>
  new Option('--solr-url <url>', meaning).argParser(parseSolrUrl);

export const defineOption = (meaning: string): Option =>
  new Option('-D, --define <name=value>', meaning).argParser(parsePair);

export const credentialsOption = (): Option =>
  new Option('-u, --credentials <user:password>', 'for a server that needs them');

export const solrUrlOf = ({ solrUrl, port }: ServerFlags): string => solrUrl ?? `http://127.0.0.1:${port}/solr`;
