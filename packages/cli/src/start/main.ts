// What `bin/bylaw.js` runs.
import { writeSync } from "node:fs";
import { version } from "../../package.json";
import { loadProgram } from "./load-program.ts";

interface Program {
  main(args: string[], version: string): void;
  hasLoadedAdapter(): boolean;
}

const args = process.argv.slice(2);

function start(): void {
  const command = args[0] === "hooks" ? "hooks" : "generate";
  const { program, saveCode } = loadProgram<Program>(command);
  // Few commits change the source. The code of one that does would be twice as much for all others to load.
  const wasTypical = () =>
    args[0] === "generate" || (args.slice(0, 3).join(" ") === "hooks run pre-commit" && !program.hasLoadedAdapter());
  process.once("exit", (code) => code === 0 && wasTypical() && saveCode());
  program.main(args, version);
}

// Setting up process.stdout would take longer than all the rest.
if (args.length === 1 && (args[0] === "--version" || args[0] === "-V")) writeSync(1, `${version}\n`);
else start();
