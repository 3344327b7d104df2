// Files that only save time. Whatever goes wrong with one, the work is done without it.
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";

export function userCacheFolder(): string {
  const configured = process.platform === "win32" ? process.env.LOCALAPPDATA : process.env.XDG_CACHE_HOME;
  return join(configured && isAbsolute(configured) ? configured : join(homedir(), ".cache"), "bylaw");
}

/** At the end of the file, so that one cut short is known. */
const sealOf = (key: string, length: number) => Buffer.from(`\n${key}\n${String(length).padStart(10)}`);

/** The content, if it is whole and was written under this key. */
export function readCache(path: string, key: string): Buffer | undefined {
  try {
    const bytes = readFileSync(path);
    const length = bytes.length - sealOf(key, 0).length;
    return bytes.subarray(length).equals(sealOf(key, length)) ? bytes.subarray(0, length) : undefined;
  } catch {
    return undefined;
  }
}

export function writeCache(path: string, key: string, content: Buffer): boolean {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.${process.pid}`, Buffer.concat([content, sealOf(key, content.length)]));
    renameSync(`${path}.${process.pid}`, path);
    return true;
  } catch {
    return false;
  }
}
