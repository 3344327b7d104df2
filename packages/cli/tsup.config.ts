import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { defineConfig, type Options } from "tsup";
import { bundledLicenses } from "./bundled-licenses.ts";

const common: Options = { format: "cjs", target: "node20", minify: true, tsconfig: "../../tsconfig.json" };

let inputs: string[] = [];

/** One CommonJS file with every dependency in it, which Node starts faster than any other form. */
const program: Options = {
  ...common,
  entry: ["src/program.ts"],
  clean: ["!main.js", "!index.*"],
  noExternal: [/./],
  // What src/start/load-program.ts calls.
  banner: { js: "(function (module, exports, require, __filename, __dirname, importModule) {" },
  footer: { js: "})" },
  esbuildPlugins: [
    {
      name: "import-through-caller",
      setup: (build) =>
        build.onLoad({ filter: /packages[\\/][\w-]+[\\/](src|dist)[\\/].*\.[jt]s$/ }, ({ path }) => ({
          // An import by name is bundled. One that is computed loads an adapter or a config from the project.
          contents: readFileSync(path, "utf8").replace(/\bawait import\((?!\s*["'])/g, "await importModule("),
          loader: path.endsWith(".ts") ? "ts" : "js",
        })),
    },
    {
      name: "list-inputs",
      setup: (build) =>
        build.onEnd(({ metafile }) => {
          inputs = Object.keys(metafile?.inputs ?? {});
        }),
    },
  ],
  async onSuccess() {
    // esbuild leaves other letters in regular expressions, and one is enough to double the source in memory.
    const inAscii = (letter: string) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
    writeFileSync("dist/program.js", readFileSync("dist/program.js", "utf8").replace(/[\x80-\uffff]/g, inAscii));
    writeFileSync("dist/THIRD-PARTY-NOTICES.txt", bundledLicenses(inputs));
    cpSync("../catalog/dist/content", "dist/catalog", { recursive: true });
    cpSync("../core/schemas", "dist/schemas", { recursive: true });
  },
  esbuildOptions(options) {
    // jsonc-parser's main file loads its parts in a way that no bundler can follow.
    options.mainFields = ["module", "main"];
    // Node's own modules are then required, which is quicker.
    options.supported = { "dynamic-import": false };
    // gray-matter only splits off the header, so its own YAML parser is never called.
    options.alias = { "js-yaml": "./src/no-js-yaml.ts" };
    options.logOverride = { "ignored-bare-import": "silent" };
  },
};

const starter: Options = {
  ...common,
  entry: ["src/start/main.ts", "src/start/index.ts"],
  dts: { entry: "src/start/index.ts" },
  esbuildOptions(options) {
    options.supported = { "dynamic-import": true };
  },
};

export default defineConfig([program, starter]);
