// Installs and builds with the pinned pnpm, so that a machine needs only Node and git.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

const root = new URL("..", import.meta.url);
const { packageManager } = JSON.parse(readFileSync(new URL("package.json", root), "utf8"));

// As `prepare` this is for `npm install GIT_URL`. When pnpm runs it, an install is already under way.
if (process.env.npm_lifecycle_event === "prepare" && process.env.npm_config_user_agent?.startsWith("pnpm/")) {
  process.exit(0);
}

// During `npm install -g`, these would turn the install below into a global one too.
const inherited = Object.entries(process.env).filter(([name]) => !/^npm_config_(global|prefix|location)$/i.test(name));
// npm prepares a git dependency in a clone of its own, of which only the CLI is kept.
const isCliOnly = process.argv[2] === "--cli-only" || "_PACOTE_NO_PREPARE_" in process.env;
const steps = "pnpm install --frozen-lockfile --prod=false --config.confirmModulesPurge=false && pnpm build";
const { status } = spawnSync(`npx --yes --prefer-offline --package ${packageManager} --call "${steps}"`, {
  cwd: root,
  env: { ...Object.fromEntries(inherited), TURBO_TELEMETRY_DISABLED: "1", ...(isCliOnly && { BYLAW_CLI_ONLY: "1" }) },
  shell: true,
  // npm reads a packed package's name from stdout.
  stdio: ["ignore", process.stderr, process.stderr],
});
process.exit(status ?? 1);
