import { defineConfig } from "tsup";

/** The build of every library package. The CLI has its own. */
export default defineConfig({
  entry: ["src/index.ts"],
  format: "esm",
  target: "node20",
  // Most of the time of a build, and of no use to someone who installs the CLI from git.
  dts: !process.env.BYLAW_CLI_ONLY,
  clean: true,
  tsconfig: "../../tsconfig.json",
});
