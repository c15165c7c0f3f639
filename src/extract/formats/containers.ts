// Files that hold other files: mail and archives.
import { gunzipSync } from 'node:zlib';
import type { Address } from 'postal-mime';
import { addValue, setProperty } from '../metadata.ts';
import type { FormatReader } from '../model.ts';
import { type Content, paragraphs } from '../tree.ts';
import { unzip } from '../zip.ts';

function mailboxes(addresses: readonly Address[] = []): string[] {
  return addresses.flatMap(({ name, address, group }) =>
    group ? mailboxes(group) : name ? `${name} <${address}>` : (address ?? []),
  );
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
  for (const { filename, mimeType, content: data } of mail.attachments) {
    const attached = typeof data === 'string' ? Buffer.from(data) : new Uint8Array(data);
    content.push(await embedded({ bytes: attached, name: filename ?? undefined, contentType: mimeType }));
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
