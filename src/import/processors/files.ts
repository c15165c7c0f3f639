// The entity processors that read files, pages and fields.
import { opendir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { placed } from '../../base/errors.ts';
import { JavaPattern } from '../../base/java-regex.ts';
import { Stylesheet } from '../../formats/xslt/stylesheet.ts';
import { transform } from '../../formats/xslt/xslt.ts';
import { textOfContent, wholeText } from '../content.ts';
import type { EntityProcessor } from '../context.ts';
import { type Field, required } from '../data-config.ts';
import { cellText, Row } from '../row.ts';
import { dateOf } from '../variables.ts';
import { xmlRecords } from './xml-records.ts';

const SOLR_FIELDS: readonly Field[] = [{ column: '@name', xpath: '/add/doc/field[@name]' }];

/** Whether a text passes a pattern that it must contain and one that it must not. */
function filterOf(accepted: string | undefined, omitted: string | undefined): (text: string) => boolean {
  const [accept, omit] = [accepted, omitted].map((source) => (source ? new JavaPattern(source) : undefined));
  return (text) => accept?.findAll(text).length !== 0 && !omit?.findAll(text).length;
}

export const xpathProcessor: EntityProcessor = (entity, { sources, definition, progress }) => {
  const { attributes } = entity;
  const isSolrXml = attributes.useSolrAddSchema === 'true';
  const forEach = isSolrXml ? '/add/doc' : required(attributes, 'forEach');
  const fields = isSolrXml
    ? SOLR_FIELDS
    : entity.fields.map((field): Field => ({ flatten: attributes.flatten, ...field }));
  const stylesheet = attributes.xsl && new Stylesheet(attributes.xsl.replace(/^xslt\//, ''), definition.files);
  return async function* (variables) {
    const common = new Row();
    let location = variables.fill(attributes.url ?? '');
    for (;;) {
      const content = await sources.open(entity, variables, location);
      let next = location;
      try {
        const xml = stylesheet ? [transform(stylesheet, await wholeText(content))] : textOfContent(content);
        for await (const row of xmlRecords(xml, forEach, fields)) {
          for (const { column, commonField } of fields) {
            if (commonField !== 'true') continue;
            common.set(column, row.get(column) ?? common.get(column));
            row.set(column, common.get(column));
          }
          yield row;
          // Transformers have had the row by now, and may have named a further page.
          if (row.isSet('$hasMore'))
            next = cellText(row.get('$nextUrl')) || variables.with(entity.name, row).fill(attributes.url ?? '');
        }
      } catch (error) {
        throw location ? placed(location.split('?')[0], error) : error;
      }
      if (next === location) return;
      location = next;
      progress.requests++;
    }
  };
};

export const lineProcessor: EntityProcessor = (entity, { sources }) => {
  const passes = filterOf(entity.attributes.acceptLineRegex, entity.attributes.omitLineRegex);
  const rowsOf = (lines: string[]): Row[] =>
    lines
      .map((line) => line.replace(/\r$/, ''))
      .filter(passes)
      .map((line) => new Row([['rawLine', line]]));
  return async function* (variables) {
    let rest = '';
    for await (const piece of textOfContent(await sources.open(entity, variables))) {
      const lines = (rest + piece).split('\n');
      rest = lines.pop() ?? '';
      yield* rowsOf(lines);
    }
    if (rest) yield* rowsOf([rest]);
  };
};

export const plainTextProcessor: EntityProcessor = (entity, { sources }) =>
  async function* (variables) {
    yield new Row([['plainText', await wholeText(await sources.open(entity, variables))]]);
  };

export const tikaProcessor: EntityProcessor = (entity, { sources, host }) =>
  async function* (variables) {
    const { format = 'text', url = entity.name } = entity.attributes;
    const chunks: Uint8Array[] = [];
    for await (const chunk of (await sources.open(entity, variables)).chunks) chunks.push(chunk);
    const { content, metadata } = await host.call(
      'extract',
      Buffer.concat(chunks),
      variables.fill(url),
      format === 'text' ? 'text' : 'xml',
    );
    const row = new Row(format === 'none' ? [] : [['text', content]]);
    for (const { column, meta } of entity.fields) if (meta === 'true') row.set(column, metadata.get(column));
    yield row;
  };

export const fileListProcessor: EntityProcessor = ({ attributes }, { permissions }) => {
  const baseDir = attributes.basedir ?? required(attributes, 'baseDir');
  return async function* (variables) {
    const setting = (name: string): string => variables.fill(attributes[name] ?? '');
    const passes = filterOf(setting('fileName'), setting('excludes'));
    const time = (name: string, fallback: number): number =>
      setting(name) ? dateOf(setting(name)).getTime() : fallback;
    const [after, before] = [time('newerThan', -Infinity), time('olderThan', Infinity)];
    const [above, below] = [Number(setting('biggerThan') || -1), Number(setting('smallerThan') || Infinity)];
    async function* filesIn(directory: string): AsyncGenerator<Row> {
      for await (const entry of await opendir(directory)) {
        const path = join(directory, entry.name);
        if (entry.isDirectory() && attributes.recursive === 'true') yield* filesIn(path);
        if (!entry.isFile() || !passes(entry.name)) continue;
        const { size, mtime, mtimeMs } = await stat(path);
        if (mtimeMs <= after || mtimeMs >= before || size <= above || size >= below) continue;
        const { name } = entry;
        yield new Row(
          Object.entries({
            fileDir: directory,
            file: name,
            fileName: name,
            fileAbsolutePath: path,
            fileSize: size,
            fileLastModified: mtime,
          }),
        );
      }
    }
    yield* filesIn(permissions.path(variables.fill(baseDir), 'baseDir'));
  };
};
