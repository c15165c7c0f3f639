// The container of Office 97-2003 files, and the summary that all of them hold.
import CFB from 'cfb';
import { decodeCodePage } from '../charset.ts';
import { type Property, setProperty } from '../metadata.ts';
import type { Metadata, Reading } from '../model.ts';

const CODE_PAGE = 1;
const PROPERTIES: Readonly<Record<number, Property>> = {
  2: 'title',
  3: 'subject',
  4: 'author',
  5: 'keywords',
  6: 'description',
  8: 'lastAuthor',
  12: 'created',
  13: 'modified',
  14: 'pages',
  18: 'application',
};
const TYPE = { integer: 3, text: 30, time: 64 } as const;
const MS_FROM_1601_TO_1970 = 11_644_473_600_000;

type Streams = (name: string) => Buffer | undefined;

/** The streams at the top of the file. */
export function openStreams(bytes: Buffer): Streams {
  const container = CFB.parse(bytes);
  return (name) => {
    const content = CFB.find(container, `/${name}`)?.content;
    return content && Buffer.from(content);
  };
}

function readSummary(summary: Buffer, metadata: Metadata): void {
  const section = summary.subarray(summary.readUInt32LE(44));
  const values = new Map<number, Buffer>();
  for (let i = 0; i < section.readUInt32LE(4); i++)
    values.set(section.readUInt32LE(8 + i * 8), section.subarray(section.readUInt32LE(12 + i * 8)));
  const codePage = values.get(CODE_PAGE)?.readUInt16LE(4) ?? 1252;
  const decode = (value: Buffer): string | Date | undefined => {
    const type = value.readUInt16LE(0);
    if (type === TYPE.text)
      return decodeCodePage(value.subarray(8, 8 + value.readUInt32LE(4)), codePage).split('\0')[0];
    if (type === TYPE.time) return new Date(Number(value.readBigUInt64LE(4) / 10_000n) - MS_FROM_1601_TO_1970);
    return type === TYPE.integer ? String(value.readInt32LE(4)) : undefined;
  };
  for (const [id, value] of values) if (id in PROPERTIES) setProperty(metadata, PROPERTIES[id], decode(value));
}

/** Also reads the summary into the metadata. */
export function openCompoundFile({ bytes, metadata }: Reading): Streams {
  const streams = openStreams(bytes);
  const summary = streams('\x05SummaryInformation');
  if (summary) readSummary(summary, metadata);
  return streams;
}
