// Stands in for a core, so that tests see exactly what bin/post sends. It serves a few pages too.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { plain, readCommands } from '../formats/support.ts';

const TYPES = {
  id: 'Str',
  title: 'Text',
  unit_price: 'DoublePoint',
  stock: 'IntPoint',
  added: 'DatePoint',
  sale: 'Bool',
};
const schema = {
  fields: Object.entries(TYPES).map(([name, type]) => ({ name, type })),
  dynamicFields: [{ name: '*_s', type: 'Str' }],
  fieldTypes: Object.values(TYPES).map((name) => ({ name, class: `solr.${name}Field` })),
};
const PAGES = {
  '/robots.txt': `User-agent: *\nDisallow: /\n
    User-agent: other\nUser-agent: Sundog-post\nDisallow: /site/private\nAllow: /site/private/open\nDisallow: /*.bak$`,
  '/site/': `<a href="a.html#top">a</a> <a href="private.html">b</a> <a href="/outside.html">c</a> <a href=a.bak>d</a>
    <a href="private&#47;open.html">e</a> <!-- <a href="gone.html"> --> <iframe src="based.html"></iframe>
    <a href="shy.html">f</a>`,
  '/site/a.html': '<a href="deeper.html">d</a>',
  '/site/private/open.html': 'open',
  '/site/based.html': '<base href="in/"><a href="b.html">b</a>',
  '/site/in/b.html': 'b',
  '/site/shy.html': '<meta name="robots" content="noindex, nofollow"><a href="gone.html">a</a>',
  '/site/deeper.html': 'deeper',
  '/site/private.html': 'private',
  '/outside.html': 'outside',
};

export async function startRecordingServer() {
  const received = { documents: [], commands: [], extracted: [] };
  const server = createServer(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, 'http://127.0.0.1');
    if (pathname in PAGES) return response.setHeader('content-type', 'text/html').end(PAGES[pathname]);
    if (pathname.endsWith('/schema')) return response.end(JSON.stringify({ schema }));
    try {
      const body = await buffer(request);
      const params = { ...Object.fromEntries(searchParams), 'json.command': String(!pathname.endsWith('/docs')) };
      if (pathname.endsWith('/extract')) received.extracted.push(params['literal.id']);
      else {
        for (const { kind, document } of readCommands(request.headers['content-type'], body, params)) {
          if (document) received.documents.push(plain(document));
          else received.commands.push(kind);
        }
      }
      response.end('{}');
    } catch (error) {
      response.writeHead(400).end(JSON.stringify({ error: { msg: error.message } }));
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { server, received, port: String(server.address().port) };
}
