// Files that hold other files: mail and archives.
import { isUtf8 } from 'node:buffer';
import { gunzipSync } from 'node:zlib';
import type { Address } from 'postal-mime';
import { lazy } from '../../base/package.ts';
import { charsetOf } from '../../formats/decoding.ts';
import { addValue, setProperty } from '../metadata.ts';
import type { FormatReader } from '../model.ts';
import { type Content, paragraphs } from '../tree.ts';
import { unzip } from '../zip.ts';

function mailboxes(addresses: readonly Address[] = []): string[] {
  return addresses.flatMap(({ name, address, group }) =>
    group ? mailboxes(group) : name ? `${name} <${address}>` : (address ?? []),
  );
}

/** The parser does not tell an attachment's charset. This is the one that attachments name, if they agree. */
function attachmentCharset(mail: Buffer): string | undefined {
  const headers = mail
    .toString('latin1')
    .split(/\r?\n\r?\n/)
    .filter((block) => /^content-disposition:\s*attachment/im.test(block));
  const named = headers.flatMap((header) => charsetOf(header)?.toLowerCase() ?? []);
  const legacy = new Set(named.filter((charset) => !/^(utf-?8|us-ascii)$/.test(charset)));
  return legacy.size === 1 ? [...legacy][0] : undefined;
}

export const readMail: FormatReader = async ({ bytes, metadata, embedded }) => {
  const { default: PostalMime } = await import('postal-mime');
  const mail = await PostalMime.parse(bytes);
  const senders = mailboxes(mail.from && [mail.from]);
  setProperty(metadata, 'title', mail.subject);
  setProperty(metadata, 'subject', mail.subject);
  setProperty(metadata, 'author', senders.at(0));
  setProperty(metadata, 'created', mail.date);
  const people = { From: senders, To: mailboxes(mail.to), Cc: mailboxes(mail.cc), Bcc: mailboxes(mail.bcc) };
  for (const [role, names] of Object.entries(people))
    for (const name of names) addValue(metadata, `Message-${role}`, name);
  const content: Content[] = paragraphs(mail.text ?? '');
  if (content.length === 0 && mail.html)
    content.push(await embedded({ bytes: Buffer.from(mail.html), contentType: 'text/html; charset=utf-8' }));
  const legacyCharset = lazy(() => attachmentCharset(bytes));
  for (const { filename, mimeType, content: data } of mail.attachments) {
    const attached = typeof data === 'string' ? Buffer.from(data) : new Uint8Array(data);
    const charset = mimeType.startsWith('text/') && !isUtf8(attached) ? legacyCharset() : undefined;
    const contentType = charset ? `${mimeType}; charset=${charset}` : mimeType;
    content.push(await embedded({ bytes: attached, name: filename ?? undefined, contentType }));
  }
  return content;
};

export const readZip: FormatReader = async (reading) => {
  const content: Content[] = [];
  for (const [name, bytes] of unzip(reading, (member) => !member.endsWith('/')))
    content.push(await reading.embedded({ bytes, name }));
  return content;
};

export const readGzip: FormatReader = async ({ bytes, name, spend, embedded }) => {
  const declaredSize = bytes.readUInt32LE(bytes.length - 4);
  spend(declaredSize);
  return [
    await embedded({
      bytes: gunzipSync(bytes, { maxOutputLength: declaredSize + 1 }),
      name: name?.replace(/\.gz$/i, ''),
    }),
  ];
};
