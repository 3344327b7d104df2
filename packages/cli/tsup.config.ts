import { cpSync, writeFileSync } from "node:fs";
import { defineConfig } from "tsup";
import { bundledLicenses } from "./bundled-licenses.ts";

let inputs: string[] = [];

/** One CommonJS file with every dependency in it, which Node starts faster than any other form. */
export default defineConfig({
  entry: ["src/main.ts"],
  format: "cjs",
  target: "node20",
  clean: true,
  minify: true,
  noExternal: [/./],
  tsconfig: "../../tsconfig.json",
  esbuildPlugins: [
    {
      name: "list-inputs",
      setup: (build) =>
        build.onEnd(({ metafile }) => {
          inputs = Object.keys(metafile?.inputs ?? {});
        }),
    },
  ],
  async onSuccess() {
    writeFileSync("dist/LICENSES.txt", bundledLicenses(inputs));
    cpSync("../catalog/dist/content", "dist/catalog", { recursive: true });
    cpSync("../core/schemas", "dist/schemas", { recursive: true });
  },
  esbuildOptions(options) {
    // jsonc-parser's main file loads its parts in a way that no bundler can follow.
    options.mainFields = ["module", "main"];
    // Adapters from a project may be ES modules.
    options.supported = { "dynamic-import": true };
    // gray-matter only splits off the header, so its own YAML parser is never called.
    options.alias = { "js-yaml": "./src/no-js-yaml.ts" };
  },
});
