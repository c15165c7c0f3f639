// A small crawler. It stays below the address it starts from, and obeys robots.txt.
import { messageOf } from '../../base/errors.ts';
import { VERSION } from '../../base/package.ts';
import { bufferInput, type Input, isWanted, MEDIA_TYPES } from './inputs.ts';
import type { PostOptions } from './options.ts';

const LARGEST_PAGE_BYTES: number = 64 << 20;
const TIMEOUT_MILLIS = 60_000;
const LINK = /<a\s[^<>]*?href\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))/gi;

function get(url: URL): Promise<Response> {
  const headers = { 'user-agent': `Sundog-post/${VERSION}` };
  return fetch(url, { headers, redirect: 'manual', signal: AbortSignal.timeout(TIMEOUT_MILLIS) });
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

/** The path prefixes that robots.txt closes to every crawler or to this one. */
async function closedPaths(site: URL): Promise<string[]> {
  const response = await get(new URL('/robots.txt', site));
  const rules = (await bodyOf(response)).toString();
  const paths: string[] = [];
  let [applies, wasAgent] = [true, false];
  for (const [, key, value] of response.ok ? rules.matchAll(/^[ \t]*([\w-]+)[ \t]*:[ \t]*([^\s#]*)/gm) : []) {
    const isAgent = key.toLowerCase() === 'user-agent';
    if (isAgent) applies = (wasAgent && applies) || /^(\*|sundog)/i.test(value);
    else if (applies && value && key.toLowerCase() === 'disallow') paths.push(value.replace(/[*$].*/, ''));
    wasAgent = isAgent;
  }
  return paths;
}

function isWantedType(type: string, filetypes?: string): boolean {
  return (
    filetypes === '*' ||
    [...MEDIA_TYPES].some(([extension, known]) => type.startsWith(known) && isWanted(`page.${extension}`, filetypes))
  );
}

export async function* crawl(
  start: URL,
  options: PostOptions,
  fail: (name: string, reason: string) => void,
): AsyncGenerator<Input> {
  const scope = new URL('.', start).href;
  const closed = await closedPaths(start);
  const isOpen = (url: URL): boolean => !closed.some((path) => (url.pathname + url.search).startsWith(path));
  if (!isOpen(start)) return fail(start.href, "the site's robots.txt forbids it.");
  // A Map visits entries that are added while it is being walked.
  const depths = new Map([[start.href, 0]]);
  const follow = (link: string, from: string, depth: number): boolean => {
    if (!URL.canParse(link, from)) return false;
    const url = new URL(link, from);
    url.hash = '';
    const isAllowed = url.href.startsWith(scope) && isOpen(url);
    if (isAllowed && !depths.has(url.href)) depths.set(url.href, depth);
    return isAllowed;
  };

  for (const [address, depth] of depths) {
    try {
      const response = await get(new URL(address));
      const bytes = await bodyOf(response);
      const [type, target] = [response.headers.get('content-type') ?? '', response.headers.get('location')];
      if (!response.ok && target) {
        if (!follow(target, address, depth) && depth === 0) fail(address, `it has moved to ${target}. Start there.`);
        continue;
      }
      if (!response.ok) throw new Error(`HTTP ${response.status}`);
      if (type.includes('html') && depth < (options.recursive ?? 1)) {
        for (const link of bytes.toString().matchAll(LINK))
          follow((link[1] ?? link[2] ?? link[3]).replaceAll('&amp;', '&'), address, depth + 1);
      }
      if (isWantedType(type, options.filetypes))
        yield { ...bufferInput(address, bytes), id: address, type, isPage: true };
    } catch (error) {
      fail(address, messageOf(error));
    }
  }
}
