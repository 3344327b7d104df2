import { statSync } from "node:fs";
import { join } from "node:path";
import { readCache, userCacheFolder, writeCache } from "../cache-files.ts";

/** V8's compiled code for a file. It is kept in the installed package, or where that is read-only, for the user. */
export class CodeCache {
  readonly #name: string;
  readonly #own: string;
  readonly #key: string;

  constructor(file: string, purpose: string) {
    const { ino, size, ctimeMs } = statSync(file);
    this.#name = `${purpose}-${process.version}-${process.arch}.code`;
    this.#own = join(file, "../../.cache", this.#name);
    // V8 itself compares only the length of the source.
    this.#key = [file, ino, size, ctimeMs].join(" ");
  }

  read(): Buffer | undefined {
    return readCache(this.#own, this.#key) ?? readCache(join(userCacheFolder(), this.#name), this.#key);
  }

  write(code: Buffer): void {
    if (!writeCache(this.#own, this.#key, code)) writeCache(join(userCacheFolder(), this.#name), this.#key, code);
  }
}
