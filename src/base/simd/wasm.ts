// Loads the kernels that scripts/build.js assembles from the .wat files beside this one.
import { readFileSync } from 'node:fs';
import { packagePath } from '../package.ts';

export interface Memory<Buffer = ArrayBuffer> {
  readonly buffer: Buffer;
}

/** The part of the WebAssembly global that is used here. Node's types do not declare it. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new <Buffer>(pages: { initial: number; maximum: number; shared: boolean }) => Memory<Buffer>;
  Instance: new (module: object, imports: object) => { readonly exports: unknown };
};

const PAGE_BYTES = 65_536;
const modules = new Map<string, object>();

function pagesFor(bytes: number, shared: boolean): ConstructorParameters<typeof WebAssembly.Memory>[0] {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  return { initial: pages, maximum: pages, shared };
}

export const createMemory = (bytes: number): Memory => new WebAssembly.Memory(pagesFor(bytes, false));

/** Several threads can change it at once. */
export const createSharedMemory = (bytes: number): Memory<SharedArrayBuffer> =>
  new WebAssembly.Memory(pagesFor(bytes, true));

/** The exports of `NAME.wat`. `space` has what it imports. */
export function loadKernels(name: string, space: object): unknown {
  const module = modules.get(name) ?? new WebAssembly.Module(readFileSync(packagePath('dist', `${name}.wasm`)));
  modules.set(name, module);
  return new WebAssembly.Instance(module, { space }).exports;
}
