// A stored profile: the length of a JSON header, the header, each view's terms and weights, and the dense vector.
import type { Profile } from './profile.ts';
import { sparse } from './sparse.ts';
import { byView, type View, VIEWS } from './terms.ts';

type Header = Omit<Profile, 'views' | 'dense' | 'languages'> & {
  readonly lengths: Record<View, number>;
  readonly dimensions: number;
  readonly languages: [string, number][];
};

export const bytesOf = (array: ArrayBufferView): Uint8Array =>
  new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

/** A copy that starts at a boundary fit for any typed array. */
export const aligned = (bytes: Uint8Array): ArrayBuffer => new Uint8Array(bytes).buffer;

export function encodeProfile({ views, dense, languages, ...numbers }: Profile): Uint8Array {
  const header: Header = {
    ...numbers,
    lengths: byView((view) => views[view].terms.length),
    dimensions: dense?.length ?? 0,
    languages: [...languages],
  };
  const json = Buffer.from(JSON.stringify(header));
  const arrays = VIEWS.flatMap((view) => [views[view].terms, views[view].weights]);
  return Buffer.concat([Int32Array.of(json.length), json, ...arrays, ...(dense ? [dense] : [])].map(bytesOf));
}

export function decodeProfile(bytes: Uint8Array): Profile {
  let offset = 0;
  const take = (length: number): ArrayBuffer => aligned(bytes.subarray(offset, (offset += length)));
  const json = Buffer.from(take(new Int32Array(take(4))[0])).toString();
  const { lengths, dimensions, languages, ...numbers } = JSON.parse(json) as Header;
  return {
    ...numbers,
    languages: new Map(languages),
    views: byView((view) => sparse(new Int32Array(take(4 * lengths[view])), new Float32Array(take(4 * lengths[view])))),
    dense: dimensions > 0 ? new Float32Array(take(4 * dimensions)) : undefined,
  };
}
