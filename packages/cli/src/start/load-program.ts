import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import { CodeCache } from "./code-cache.ts";

/**
 * Loads the bundle. Compiling it takes longer than most commands do, so V8's result is kept between runs. That holds
 * only the functions that have run, so each command that must be quick has its own, which it saves once it has worked.
 */
export function loadProgram<Exports>(command: "generate" | "hooks"): { program: Exports; saveCode(): void } {
  const file = join(__dirname, "program.js");
  const cache = new CodeCache(file, command);
  const cachedData = cache.read();
  // The build leaves only ASCII in it, which needs no decoding.
  const script = new Script(readFileSync(file, "latin1"), { filename: file, cachedData });
  const module = { exports: {} as Exports };
  // A script made this way cannot import by itself.
  script.runInThisContext()(module, module.exports, require, file, __dirname, (url: string) => import(url));
  return {
    program: module.exports,
    saveCode() {
      if (!cachedData || script.cachedDataRejected) cache.write(script.createCachedData());
    },
  };
}
