/** The files of a configset, by names relative to its directory. Nothing outside it can be read. */
export interface Resources {
  exists(name: string): boolean;
  /** Throws an error that names the file when it is missing. */
  bytes(name: string): Uint8Array;
  /** The file as text, without a byte order mark and with `\n` line ends. */
  text(name: string): string;
}

/** Something in a configset that has no effect (`ignored`) or that fails when it is used (`unsupported`). */
export interface Notice {
  readonly kind: 'ignored' | 'unsupported';
  readonly message: string;
  readonly file?: string;
  readonly line?: number;
}
