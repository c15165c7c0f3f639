// A small crawler. It stays below the address it starts from, and obeys robots.txt and a page's own robots tag.
import { messageOf } from '../../base/errors.ts';
import { VERSION } from '../../base/package.ts';
import { markedCharset } from '../../formats/decoding.ts';
import { bufferInput, type Input, isWanted, MEDIA_TYPES } from './inputs.ts';
import type { PostOptions } from './options.ts';
import { robotsTest } from './robots.ts';

interface Page {
  readonly links: string[];
  /** What its `<base>` says. */
  base?: string;
  /** What its `<meta name="robots">` says. */
  robots: string;
}

const LARGEST_PAGE_BYTES: number = 64 << 20;
const TIMEOUT_MILLIS = 60_000;
const MOST_ROBOTS_REDIRECTS = 5;
const LINK_ATTRIBUTES: ReadonlyMap<string, string> = new Map([
  ['a', 'href'],
  ['area', 'href'],
  ['frame', 'src'],
  ['iframe', 'src'],
]);

function get(url: URL): Promise<Response> {
  const headers = { 'user-agent': `Sundog-post/${VERSION}` };
  return fetch(url, { headers, redirect: 'manual', signal: AbortSignal.timeout(TIMEOUT_MILLIS) }).catch(
    (error: Error) => {
      throw new Error(`no answer from ${url.origin} (${messageOf(error.cause ?? error)}).`);
    },
  );
}

async function bodyOf(response: Response): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    if ((size += chunk.length) > LARGEST_PAGE_BYTES) throw new Error('it is too large. Download it and post the file.');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Empty where the site has none. A redirect is followed on the same host only. */
async function robotsText(url: URL, redirects: number = 0): Promise<string> {
  const response = await get(url);
  const text = (await bodyOf(response)).toString();
  if (response.status >= 500) throw new Error(`${url.href} cannot be read (HTTP ${response.status}). Try again later.`);
  if (response.ok) return text;
  const target = new URL(response.headers.get('location') ?? '', url);
  const follows = target.hostname === url.hostname && target.href !== url.href && redirects < MOST_ROBOTS_REDIRECTS;
  return follows ? robotsText(target, redirects + 1) : '';
}

async function readPage(bytes: Buffer): Promise<Page> {
  const { Parser } = await import('htmlparser2');
  const page: Page = { links: [], robots: '' };
  const onopentag = (name: string, attributes: Record<string, string | undefined>): void => {
    const link = attributes[LINK_ATTRIBUTES.get(name) ?? ''];
    if (link) page.links.push(link);
    if (name === 'base') page.base ??= attributes.href;
    if (name === 'meta' && /^robots$/i.test(attributes.name ?? '')) page.robots += ` ${attributes.content}`;
  };
  new Parser({ onopentag }).end(new TextDecoder(markedCharset(bytes)?.match(/utf-16../)?.[0]).decode(bytes));
  return page;
}

function isWantedType(type: string, filetypes?: string): boolean {
  return (
    filetypes === '*' ||
    [...MEDIA_TYPES].some(([extension, known]) => type.startsWith(known) && isWanted(`page.${extension}`, filetypes))
  );
}

export async function* crawl(
  start: URL,
  { recursive = 1, filetypes }: PostOptions,
  fail: (name: string, reason: string) => void,
): AsyncGenerator<Input> {
  const scope = new URL('.', start).href;
  const isOpen = robotsTest(await robotsText(new URL('/robots.txt', start)));
  if (!isOpen(start)) throw new Error("the site's robots.txt forbids it.");
  // A Map visits entries that are added while it is being walked.
  const depths = new Map<string, number>();
  const follow = (link: string, from: string, depth: number): boolean => {
    if (!URL.canParse(link, from)) return false;
    const url = new URL(link, from);
    url.hash = '';
    const isAllowed = url.href.startsWith(scope) && isOpen(url);
    if (isAllowed && !depths.has(url.href)) depths.set(url.href, depth);
    return isAllowed;
  };

  async function visit(address: string, depth: number): Promise<Input | undefined> {
    const response = await get(new URL(address));
    const type = response.headers.get('content-type')?.replace(/^application\/xhtml\+xml/, 'text/html') ?? '';
    const [isHtml, isTaken] = [type.includes('html'), isWantedType(type, filetypes)];
    if (!response.ok || !(isHtml || isTaken)) {
      await response.body?.cancel();
      const target = response.headers.get('location');
      if (!response.ok && !target) throw new Error(`HTTP ${response.status}`);
      if (target && !follow(target, address, depth) && depth === 0)
        throw new Error(`it has moved to ${target}. Start there.`);
      return undefined;
    }
    const bytes = await bodyOf(response);
    const { links, base = '', robots }: Page = isHtml ? await readPage(bytes) : { links: [], robots: '' };
    const from = URL.canParse(base, address) ? new URL(base, address).href : address;
    if (depth < recursive && !/\b(nofollow|none)\b/i.test(robots))
      for (const link of links) follow(link, from, depth + 1);
    if (!isTaken || /\b(noindex|none)\b/i.test(robots)) return undefined;
    return { ...bufferInput(address, bytes), id: address, type, isPage: true };
  }

  follow('', start.href, 0);
  for (const [address, depth] of depths) {
    const input = await visit(address, depth).catch((error: unknown) => fail(address, messageOf(error)));
    if (input) yield input;
  }
}
