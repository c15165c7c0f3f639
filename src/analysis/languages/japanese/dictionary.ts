// IPADIC, read in place from the files of the `kuromoji` package, whose own loader is asynchronous.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { dependencyPath, lazy } from '../../../base/package.ts';

export interface Entry {
  readonly leftId: number;
  readonly rightId: number;
  readonly cost: number;
  /** The surface, four levels of part of speech, inflection type and form, base form, reading and pronunciation. */
  features(): string[];
}

export interface CharacterClass {
  /** Whether to guess unknown words even where known ones start. */
  readonly isAlwaysGuessed: boolean;
  readonly formsRuns: boolean;
  readonly entries: readonly Entry[];
}

/** The files are padded with zeros to many times their content, so only that and a margin are kept. */
function read(name: string): Buffer {
  const padded = gunzipSync(readFileSync(dependencyPath('kuromoji/package.json', `dict/${name}.dat.gz`)));
  let end = padded.length;
  while (end > 0 && padded[end - 1] === 0) end--;
  const bytes = Buffer.from(new ArrayBuffer((end + 16) & ~3));
  padded.copy(bytes, 0, 0, end);
  return bytes;
}

const readInts = (name: string): Int32Array => new Int32Array(read(name).buffer);

/** Entries by key. The map file is a count and then, for each key, the key, a count and that many record offsets. */
function readLexicon(name: string): (key: number) => Entry[] {
  const records = read(name);
  const features = read(`${name}_pos`);
  const map = readInts(`${name}_map`);
  const forEachKey = (visit: (key: number, at: number) => void): void => {
    for (let at = 1, left = map[0] ?? 0; left > 0; left--, at += 2 + (map[at + 1] ?? 0)) visit(map[at] ?? 0, at);
  };
  let largestKey = 0;
  forEachKey((key) => (largestKey = Math.max(largestKey, key)));
  const places = new Int32Array(largestKey + 1);
  forEachKey((key, at) => (places[key] = at));
  return (key) => {
    const at = (places[key] ?? 0) + 2;
    return Array.from(map.subarray(at, at + (map[at - 1] ?? 0)), (record) => ({
      leftId: records.readInt16LE(record),
      rightId: records.readInt16LE(record + 2),
      cost: records.readInt16LE(record + 4),
      features() {
        const start = records.readInt32LE(record + 6);
        return features.toString('utf8', start, features.indexOf(0, start)).split(',');
      },
    }));
  };
}

function readCharacterClasses(): CharacterClass[] {
  const definitions = read('unk_invoke');
  const entriesOf = readLexicon('unk');
  const classes: CharacterClass[] = [];
  // Two flags, a 32-bit length that Lucene ignores, and a name that ends in a zero.
  for (let at = 0; definitions[at + 6]; at = definitions.indexOf(0, at + 6) + 1) {
    classes.push({
      isAlwaysGuessed: definitions[at] === 1,
      formsRuns: definitions[at + 1] === 1,
      entries: entriesOf(classes.length),
    });
  }
  return classes;
}

class Dictionary {
  readonly #base: Int32Array = readInts('base');
  readonly #check: Int32Array = readInts('check');
  readonly #entriesOf: (key: number) => Entry[] = readLexicon('tid');
  readonly #connections: Int16Array = new Int16Array(read('cc').buffer);
  readonly #classIds: Buffer = read('unk_char');
  readonly #classes: CharacterClass[] = readCharacterClasses();

  connectionCost(rightId: number, leftId: number): number {
    return this.#connections[2 + rightId * (this.#connections[1] ?? 0) + leftId] ?? 0;
  }

  classAt(text: string, at: number): CharacterClass | undefined {
    return this.#classes[this.#classIds[text.charCodeAt(at)] ?? 0];
  }

  /** Visits every known word that starts at `start`, by walking a double-array trie of UTF-8 bytes. */
  forEachWord(text: string, start: number, visit: (end: number, entry: Entry) => void): void {
    for (let at = start, node = 0; at < text.length && node >= 0; at++) {
      const code = text.charCodeAt(at);
      if (code === 0) return;
      if (code < 0x80) node = this.#child(node, code);
      else {
        if (code < 0x800) node = this.#child(node, 0xc0 | (code >> 6));
        else node = this.#child(this.#child(node, 0xe0 | (code >> 12)), 0x80 | ((code >> 6) & 63));
        node = this.#child(node, 0x80 | (code & 63));
      }
      const leaf = this.#child(node, 0);
      if (leaf >= 0) for (const entry of this.#entriesOf(-(this.#base[leaf] ?? 0) - 1)) visit(at + 1, entry);
    }
  }

  #child(node: number, byte: number): number {
    if (node < 0) return -1;
    const child = (this.#base[node] ?? 0) + byte;
    return this.#check[child] === node ? child : -1;
  }
}

export const ipadic: () => Dictionary = lazy(() => new Dictionary());
