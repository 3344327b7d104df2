import { defineConfig } from "tsup";

/** The build of every library package. The CLI has its own. */
export default defineConfig({
  entry: ["src/index.ts"],
  format: "esm",
  target: "node20",
  dts: true,
  clean: true,
  tsconfig: "../../tsconfig.json",
});
