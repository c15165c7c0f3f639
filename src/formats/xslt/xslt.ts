// `wt=xslt` and XML updates with `tr`: both run a stylesheet from the configset's xslt/ folder.
import { badRequest } from '../../base/errors.ts';
import type { Params } from '../../base/params.ts';
import type { Resources } from '../../base/resources.ts';
import type { ReaderContext, ResponseWriter, TextReader } from '../model.ts';
import { XmlUpdateReader } from '../xml/reader.ts';
import { xmlWriter } from '../xml/writer.ts';
import { markupOf, textIn } from './result.ts';
import { Stylesheet } from './stylesheet.ts';
import { Transformation } from './transformation.ts';
import { parseDom } from './xpath.ts';

const MEDIA_TYPES: Readonly<Record<string, string>> = { html: 'text/html', text: 'text/plain' };

function stylesheetFor(params: Params, resources: Resources | undefined): Stylesheet {
  if (!resources) throw badRequest('XSLT needs a core, whose configset holds the stylesheets.');
  return new Stylesheet(params.required('tr'), resources);
}

export function transform(stylesheet: Stylesheet, xml: string): string {
  const result = new Transformation(stylesheet, parseDom(xml, 'the input of the stylesheet')).run();
  const isPage = result.children.some((node) => typeof node === 'object' && 'name' in node && node.name === 'html');
  const method = stylesheet.output('method') ?? (isPage ? 'html' : 'xml');
  if (method === 'text') return textIn(result);
  const isDeclared = method === 'xml' && stylesheet.output('omit-xml-declaration') !== 'yes';
  const markup = result.children.map((node) => markupOf(node, method === 'html')).join('');
  return isDeclared ? `<?xml version="1.0" encoding="UTF-8"?>${markup}` : markup;
}

export const xsltWriter: ResponseWriter = {
  contentType(params, resources) {
    const stylesheet = stylesheetFor(params, resources);
    const type = stylesheet.output('media-type') ?? MEDIA_TYPES[stylesheet.output('method') ?? ''] ?? 'application/xml';
    return `${type.split(';')[0]};charset=utf-8`;
  },
  write: (sections, params, resources) =>
    transform(stylesheetFor(params, resources), xmlWriter.write(sections, params)),
};

/** A stylesheet may look anywhere in its input, so this reader holds the whole body. */
export function createXsltReader(context: ReaderContext): TextReader {
  const stylesheet = stylesheetFor(context.params, context.resources);
  const pieces: string[] = [];
  return {
    write: (text) => void pieces.push(text),
    end() {
      const reader = new XmlUpdateReader(context);
      reader.write(transform(stylesheet, pieces.join('')));
      reader.end();
    },
  };
}
