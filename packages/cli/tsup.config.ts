import { defineConfig } from "tsup";

/** One CommonJS file with every dependency in it, which Node starts faster than any other form. */
export default defineConfig({
  entry: ["src/main.ts"],
  format: "cjs",
  target: "node20",
  clean: true,
  minify: true,
  noExternal: [/./],
  tsconfig: "../../tsconfig.json",
  esbuildOptions(options) {
    // jsonc-parser's main file loads its parts in a way that no bundler can follow.
    options.mainFields = ["module", "main"];
    // Adapters from a project may be ES modules.
    options.supported = { "dynamic-import": true };
    // gray-matter only splits off the header, so its own YAML parser is never called.
    options.alias = { "js-yaml": "./src/no-js-yaml.ts" };
  },
});
