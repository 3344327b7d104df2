/** What a remote source stood for when it was last fetched on purpose. */
export interface Pin {
  /** Of a git source. */
  commit?: string;
  /** Of an npm package. */
  version?: string;
  /** Of the paths, bytes and executable bits of all that is read from it. */
  hash: string;
}

export interface PinnedSource extends Pin {
  /** What the team has agreed to, as a reviewer reads it, with the hashes of what that stood for. */
  consent: Map<string, string[]>;
}

/** By the source's id. */
export type Pins = Map<string, PinnedSource>;

/** The files of a folder in the source format, by their paths within it. */
export type LayerFiles = Map<string, { bytes: Uint8Array; executable: boolean }>;

/** A source that is read from memory, once it has been checked against its pin. */
export interface RemoteLayer {
  /** The one spelling of its address, by which the lock knows it. */
  id: string;
  /** The same without a ref or version. Its files are named after it, so a new version renames none. */
  name: string;
  pin: Pin;
  files: LayerFiles;
}

/** What `@bylaw/sources` gives to `load`. Core itself fetches nothing. */
export interface Remotes {
  /** `from` is the remote layer whose entry this is, or else the folders at which a path may start. */
  open(entry: string, from: RemoteLayer | string[], pins: ReadonlyMap<string, Pin>): Promise<RemoteLayer>;
}

/** Something of a remote source that would run code or grant a permission. */
export interface Grant {
  /** The `id` of the source. */
  source: string;
  /** Where it is. */
  path: string;
  line?: number;
  /** From the top of its layer. */
  file: string;
  summary: string;
  hash: string;
}

export const SCRIPT_SUMMARY = "a script that agents may run";

/** Does an entry of `extends` name anything but a folder? */
export function isRemote(entry: string): boolean {
  return /^([a-z][a-z+]+|[\w.-]+@[\w.-]+):|\.(zip|tgz|tar\.gz)(\/\/|$)/i.test(entry);
}
