import { ConfigDirectory } from '../config/config-directory.ts';
import { type CoreDefinition, loadDefinition } from './core-definition.ts';

/** The very files that a definition was read from, so that it can be made again whatever the disk then holds. */
export interface PackedDefinition {
  readonly directory: string;
  readonly files: Map<string, Uint8Array | null>;
  readonly properties: Readonly<Record<string, string>>;
}

export function packDefinition({ files, properties }: CoreDefinition): PackedDefinition {
  return { directory: files.directory, files: files.recorded(), properties };
}

export function unpackDefinition({ directory, files, properties }: PackedDefinition): CoreDefinition {
  return loadDefinition(new ConfigDirectory(directory, files), properties);
}
