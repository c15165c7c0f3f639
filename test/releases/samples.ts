// What each release stored, and what it answered: test/fixtures/KIND-VERSION.json.gz. `npm run freeze` makes them.
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { packagePath, VERSION } from '../../src/base/package.ts';
import { basicAuth } from '../../src/base/basic-auth.ts';

const FIXTURES = packagePath('test', 'fixtures');

export const CREDENTIALS = 'admin:frozen';
export const AS_ADMIN = basicAuth(CREDENTIALS);

export const readSample = (name) => JSON.parse(gunzipSync(readFileSync(join(FIXTURES, name))));

export const samplesOf = (kind) => readdirSync(FIXTURES).filter((name) => name.startsWith(`${kind}-`));

/** A sample is never written twice. */
export function writeSample(kind, sample) {
  writeFileSync(join(FIXTURES, `${kind}-${VERSION}.json.gz`), gzipSync(JSON.stringify(sample)), { flag: 'wx' });
}

/** Every file's contents in base 64, by its path. */
export function pack(directory) {
  const names = readdirSync(directory, { recursive: true }).filter((name) => statSync(join(directory, name)).isFile());
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(directory, name), 'base64')]));
}

export function unpack(files, directory) {
  for (const [name, base64] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), base64, 'base64');
  }
  return directory;
}

/** The answer to a question, or the `part` of it that the question names. */
export async function ask(client, { path, params, body, part }) {
  // A long has more digits than a number keeps.
  const { text } = await client.send(path, params, { body });
  const answer = JSON.parse(text.replace(/(?<=[:[,]\s*)-?\d{16,}(?=\s*[,\]}])/g, '"$&"'));
  if (answer.error) throw new Error(`${path} ${JSON.stringify(params)}: ${text}`);
  return part.split('.').reduce((value, key) => value[key], answer);
}

export async function withAnswers(client, questions) {
  const answered = [];
  for (const question of questions) answered.push({ ...question, answer: await ask(client, question) });
  return answered;
}
