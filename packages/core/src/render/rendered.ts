import type { GeneratedFile } from "../adapter.ts";

/** A generated file, with what core knows about it. */
export type RenderedFile = GeneratedFile & {
  /** The targets that it is for. */
  targets: string[];
  /** The folder that it belongs to, where that whole folder is generated. */
  folder?: string;
};
