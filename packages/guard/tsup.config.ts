import { hash } from "node:crypto";
import { readFileSync } from "node:fs";
import { type BuildOptions, buildSync } from "esbuild";
import { defineConfig } from "tsup";
import library from "../../tsup.config.ts";

const bundle = (entry: string, options: BuildOptions) =>
  buildSync({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    platform: "node",
    target: "node18",
    write: false,
    ...options,
  }).outputFiles?.[0]?.text ?? "";

const program = `(require)=>{const module={};${bundle("src/script/main.ts", {})};return module.exports.main()}`;

// The script is copied into users' repositories, so it carries the licence of the shell parser in it.
const license = readFileSync("../execpolicy/node_modules/unbash/LICENSE", "utf8").replace(/\s+/g, " ").trim();
const script = bundle("src/script/start.ts", {
  banner: { js: `/* Includes unbash. ${license} */` },
  define: { PROGRAM: JSON.stringify(program), PROGRAM_HASH: `"${hash("sha256", program).slice(0, 12)}"` },
});

const lintScript = readFileSync("../catalog/templates/hooks/lint-after-edit.mjs", "utf8").replaceAll("\r\n", "\n");

/** The scripts go into the library as text, so that they survive any later bundling. */
export default defineConfig({
  ...library,
  define: { GUARD_SCRIPT: JSON.stringify(script), LINT_SCRIPT: JSON.stringify(lintScript) },
});
