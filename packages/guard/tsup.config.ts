import { readFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { defineConfig } from "tsup";
import library from "../../tsup.config.ts";

// The script is copied into users' repositories, so it carries the licence of the shell parser in it.
const license = readFileSync("../execpolicy/node_modules/unbash/LICENSE", "utf8").replace(/\s+/g, " ").trim();

const [script] = buildSync({
  entryPoints: ["src/script/main.ts"],
  bundle: true,
  minify: true,
  platform: "node",
  target: "node18",
  write: false,
  banner: { js: `/* Includes unbash. ${license} */` },
}).outputFiles;

/** The script goes into the library as text, so that it survives any later bundling. */
export default defineConfig({ ...library, define: { GUARD_SCRIPT: JSON.stringify(script?.text) } });
