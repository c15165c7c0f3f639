import { posix } from 'node:path';
import { unzipSync } from 'fflate';
import type { Reading } from './model.ts';
import { find, parseTree, type Tag } from './tree.ts';

export function zipNames(bytes: Buffer): string[] {
  const names: string[] = [];
  unzipSync(bytes, { filter: ({ name }) => (names.push(name), false) });
  return names;
}

/** A member is never unpacked beyond the size that it declares, and that size counts against the limit. */
export function unzip({ bytes, spend }: Reading, isWanted: (name: string) => boolean): Map<string, Buffer> {
  const members = unzipSync(bytes, {
    filter: ({ name, size, originalSize }) => isWanted(name) && (spend(Math.max(size, originalSize)), true),
  });
  return new Map(
    Object.entries(members).map(([name, data]) => [name, Buffer.from(data.buffer, data.byteOffset, data.length)]),
  );
}

interface Relation {
  /** The last word of its type, such as `worksheet`. */
  readonly kind: string;
  /** A part's name, or an outside address. */
  readonly target: string;
}

/** The XML parts of a zipped document. */
export class XmlPackage {
  readonly #parts: ReadonlyMap<string, Buffer>;

  constructor(reading: Reading) {
    this.#parts = unzip(reading, (name) => /\.(xml|rels)$/.test(name));
  }

  part(name: string | undefined): Tag | undefined {
    const bytes = this.#parts.get(name ?? '');
    return bytes && parseTree(bytes);
  }

  /** What an Office Open XML part refers to, by id. The package itself is ''. */
  relations(name: string): Map<string, Relation> {
    const folder = posix.dirname(name);
    const listed = find(this.part(posix.join(folder, '_rels', `${posix.basename(name)}.rels`)), 'Relationship');
    return new Map(
      listed.map(({ attributes: { Id, Type = '', Target = '', TargetMode } }) => [
        Id,
        {
          kind: posix.basename(Type),
          target: TargetMode === 'External' ? Target : posix.resolve('/', folder, Target).slice(1),
        },
      ]),
    );
  }

  /** The names of the parts of these kinds that a part refers to. */
  related(name: string, ...kinds: string[]): string[] {
    return [...this.relations(name).values()].flatMap(({ kind, target }) => (kinds.includes(kind) ? target : []));
  }
}
