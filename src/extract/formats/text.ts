// Plain text, XML and HTML.
import { charsetOf } from '../../formats/decoding.ts';
import { decodeText } from '../charset.ts';
import { addValue, setProperty } from '../metadata.ts';
import type { FormatReader, Reading } from '../model.ts';
import { type Content, isTag, parseTree, tag, textIn } from '../tree.ts';

const KEPT = /^(h[1-6]|p|div|pre|blockquote|q|[uod]l|li|d[td]|table|t(head|body|r|h|d)|address|a|img|br)$/;
const OTHER_BLOCKS =
  /^(section|article|header|footer|nav|main|aside|fig(ure|caption)|caption|form|option|button|label|summary|details|hr|center)$/;
const UNSEEN = /^(script|style|template|title)$/;
const KEPT_ATTRIBUTES: readonly string[] = ['href', 'src', 'alt', 'name', 'rel'];
const META_CHARSET = /<meta[^<>]+charset\s*=\s*["']?(?!utf-?16)([\w-]+)/i;
const SNIFFED_BYTES = 8192;

function decode({ bytes, contentType = '', metadata }: Reading, declared?: string): string {
  const { text, charset } = decodeText(bytes, charsetOf(contentType) ?? declared);
  metadata.set('Content-Encoding', [charset]);
  return text;
}

export const readText: FormatReader = (reading) => [tag('p', [decode(reading)])];

export const readXml: FormatReader = ({ bytes }) => {
  const words = (content: Content): string[] => (isTag(content) ? content.children.flatMap(words) : [content.trim()]);
  return [tag('p', [words(parseTree(bytes)).filter(Boolean).join(' ')])];
};

export const readHtml: FormatReader = async (reading) => {
  const { Parser } = await import('htmlparser2');
  const { metadata, bytes } = reading;
  const open = [tag('body')];
  const parser = new Parser({
    onopentag(name, attributes) {
      const property = attributes.name ?? attributes.property;
      if (name === 'meta' && property) addValue(metadata, property, attributes.content);
      const kept = Object.entries(attributes).filter(([key]) => KEPT_ATTRIBUTES.includes(key));
      const parent = open[open.length - 1];
      const isBlock = KEPT.test(name) || OTHER_BLOCKS.test(name);
      const element = tag(OTHER_BLOCKS.test(name) ? 'div' : name, [], Object.fromEntries(kept));
      if (isBlock) parent.children.push(element);
      open.push(isBlock || UNSEEN.test(name) ? element : parent);
    },
    ontext: (text) => void open[open.length - 1].children.push(text),
    onclosetag(name) {
      const element = open.length > 1 ? open.pop() : undefined;
      if (name === 'title' && !metadata.has('dc:title')) {
        metadata.delete('title');
        setProperty(metadata, 'title', textIn(element));
      }
    },
  });
  parser.end(decode(reading, META_CHARSET.exec(bytes.toString('latin1', 0, SNIFFED_BYTES))?.[1]));
  return open[0].children;
};
