// Compiling the guard takes longer than running it, so V8's result is kept in .bylaw/local/. Nothing depends on that.
import { existsSync, lstatSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { Script } from "node:vm";

/** The build fills these in with the bundle of `main.ts`, and its hash. */
declare const PROGRAM: string;
declare const PROGRAM_HASH: string;

const folder = resolve(process.argv[1] ?? "", "../../local");
// V8 checks a cache against the length of the source only.
const cache = join(folder, `guard-${PROGRAM_HASH}-${process.version}-${process.arch}.cache`);

function quietly<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}

function save(code: Buffer): void {
  // A client may check that a plugin's folder has not changed.
  if (basename(resolve(folder, "..")) !== ".bylaw") return;
  if (!existsSync(folder)) mkdirSync(folder);
  if (!lstatSync(folder).isDirectory()) return;
  quietly(() => writeFileSync(join(folder, ".gitignore"), "*\n", { flag: "wx" }));
  const staged = `${cache}.${process.pid}`;
  writeFileSync(staged, Buffer.concat([code, lengthOf(code)]), { flag: "wx" });
  renameSync(staged, cache);
}

/** V8 can crash on a cache that was cut short, so each ends with its length. */
const lengthOf = (code: Buffer) => Buffer.from(Uint32Array.of(code.length).buffer);

const saved = quietly(() => readFileSync(cache));
const cachedData = saved?.subarray(-4).equals(lengthOf(saved.subarray(0, -4))) ? saved.subarray(0, -4) : undefined;
const script = new Script(PROGRAM, { filename: "guard", cachedData });
const rehearse: (() => void) | undefined = script.runInThisContext()(require);
if (rehearse && (!cachedData || script.cachedDataRejected)) {
  quietly(rehearse);
  quietly(() => save(script.createCachedData()));
}
// All is written by now, and this spares Node its orderly shutdown.
process.exit();
