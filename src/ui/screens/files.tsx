import type { VNode } from 'preact';
import { send, solr, urlOf } from '../api.ts';
import { formatBytes } from '../format.ts';
import { useLoad } from '../hooks.ts';
import { CopyButton } from '../kit/controls.tsx';
import { Code } from '../kit/data.tsx';
import { Empty, Loaded } from '../kit/feedback.tsx';
import { Card, Page } from '../kit/layout.tsx';
import { PickList } from '../kit/pick-list.tsx';
import { link, type Route } from '../router.ts';

type Listing = Readonly<Record<string, { readonly directory?: boolean; readonly size?: number }>>;

const LONGEST_SHOWN = 300_000;
/** Comments, then tags and quoted values. An unclosed comment runs to the end, which keeps the search linear. */
const SYNTAX: Readonly<Record<string, RegExp>> = {
  xml: /(<!--.*?(?:-->|$))|(<\/?[\w:.-]+|\/?>)|((?<==)"[^"<]*")/gs,
  txt: /(^#.*)()()/gm,
};
const SYNTAX_CLASSES = ['', 'syntax-comment', 'syntax-tag', 'syntax-value'];

function Source({ file, text }: { file: string; text: string }): VNode {
  const syntax = text.startsWith('<') ? SYNTAX.xml : file.endsWith('.txt') && SYNTAX.txt;
  const parts = syntax ? text.split(syntax) : [text];
  return (
    <Code keepsLines>
      {parts.map((part, i) => (part && i % 4 > 0 ? <span class={SYNTAX_CLASSES[i % 4]}>{part}</span> : part))}
    </Code>
  );
}

function FileView({ core, file }: { core: string; file: string }): VNode {
  const url = urlOf(`/solr/${core}/admin/file`, { file, contentType: 'text/plain;charset=utf-8' });
  const content = useLoad((signal) => send(url, { signal }), []);
  return (
    <Card
      title={file}
      actions={
        <>
          <a href={url}>Raw</a>
          <CopyButton text={content.data ?? ''} />
        </>
      }
    >
      <Loaded from={content}>
        {(text) => (
          <>
            <Source file={file} text={text.slice(0, LONGEST_SHOWN)} />
            {text.length > LONGEST_SHOWN && <p class="muted">This is only the start. “Raw” has all of it.</p>}
          </>
        )}
      </Loaded>
    </Card>
  );
}

export function Files({ core, params }: Route): VNode {
  const file = params.get('file') ?? '';
  const folder = file.replace(/[^/]*$/, '');
  const listing = useLoad(
    async (signal) => {
      const { files } = await solr<{ files: Listing }>(`${core}/admin/file`, { file: folder }, { signal });
      const picks = Object.entries(files).map(([name, { directory, size = 0 }]) =>
        directory ? { label: `${name}/`, note: '' } : { label: name, note: formatBytes(size) },
      );
      return picks.map((pick) => ({ ...pick, path: folder + pick.label }));
    },
    [folder],
  );
  const up = folder ? [{ label: '← Up', path: folder.replace(/[^/]*\/$/, '') }] : [];
  return (
    <Page title="Files" about="The configuration of this core, as it is on disk.">
      <div class="split">
        <Card title={`conf/${folder}`}>
          <Loaded from={listing}>
            {(entries) => (
              <PickList
                label="Files"
                picks={[...up, ...entries].map((entry) => ({
                  ...entry,
                  href: link(core, 'files', { file: entry.path }),
                  isCurrent: entry.path === file,
                }))}
              />
            )}
          </Loaded>
        </Card>
        {file === folder ? (
          <Empty title="Choose a file">After editing one on disk, reload the core under Cores.</Empty>
        ) : (
          <FileView key={file} core={core} file={file} />
        )}
      </div>
    </Page>
  );
}
