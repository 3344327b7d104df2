// Starts the program. Compiling it takes longer than most commands do, so V8's result is kept between runs.
import { readFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import { version } from "../../package.json";
import { CodeCache } from "./code-cache.ts";

const args = process.argv.slice(2);

function start(): void {
  const file = join(__dirname, "program.js");
  // V8 keeps only the functions that have run, so each of the two commands that must be quick has its own cache.
  const command = args[0] === "hooks" ? "hooks" : "generate";
  const cache = new CodeCache(file, command);
  const cachedData = cache.read();
  const script = new Script(readFileSync(file, "utf8"), { filename: file, cachedData });
  const isTypical = args.slice(0, 3).join(" ") === "hooks run pre-commit" || args[0] === "generate";
  if (isTypical && (!cachedData || script.cachedDataRejected)) {
    process.once("exit", (code) => code === 0 && cache.write(script.createCachedData()));
  }
  // A script made this way cannot import by itself.
  script.runInThisContext()({}, require, file, __dirname, (url: string) => import(url));
}

if (args.length === 1 && (args[0] === "--version" || args[0] === "-V")) {
  // Setting up process.stdout would take longer than the rest.
  writeSync(1, `${version}\n`);
} else start();
