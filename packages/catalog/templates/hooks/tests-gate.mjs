// Sends the agent back to work while the tests fail. It gives up when the agent changes nothing, or after MAX_BLOCKS.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, lstatSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { json } from "node:stream/consumers";

const MAX_BLOCKS = 3;
const SHOWN_CHARACTERS = 4000;
const LOCAL = ".bylaw/local";

const digest = (value) => createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 16);
const read = (path) => (existsSync(path) ? readFileSync(path, "utf8") : "");
const run = (command, args, options) => spawnSync(command, args, { encoding: "utf8", maxBuffer: 2 ** 28, ...options });

function readJson(path) {
  try {
    return JSON.parse(read(path).trim());
  } catch {
    return {};
  }
}

function findTestCommand() {
  const { scripts, packageManager } = readJson("package.json");
  if (scripts?.test && !scripts.test.includes("no test specified")) {
    const locks = { "pnpm-lock.yaml": "pnpm", "yarn.lock": "yarn", "bun.lock": "bun", "bun.lockb": "bun" };
    const manager = /^(npm|pnpm|yarn|bun)@/.exec(packageManager)?.[1] ?? locks[Object.keys(locks).find(existsSync)];
    return `${manager ?? "npm"} run test`;
  }
  if (/^test\s*:(?!=)/m.test(read("Makefile"))) return "make test";
  if (existsSync("Cargo.toml")) return "cargo test";
  if (existsSync("go.mod")) return "go test ./...";
  if (!existsSync("pytest.ini") && !/\bpytest\b/.test(read("pyproject.toml"))) return undefined;
  return `${existsSync("uv.lock") ? "uv run " : existsSync("poetry.lock") ? "poetry run " : ""}pytest`;
}

/** Changes whenever a file that git would see does. Without git there is none. */
function fingerprint() {
  const git = (...args) => run("git", ["--no-optional-locks", ...args]);
  const loose = git("ls-files", "-z", "--modified", "--others", "--exclude-standard");
  if (loose.status !== 0) return undefined;
  const files = loose.stdout.split("\0").filter(Boolean);
  const times = files.map((path) => lstatSync(path, { throwIfNoEntry: false })?.mtimeMs);
  return digest([git("ls-files", "--stage").stdout, files, times]);
}

const payload = await json(process.stdin);
const stateFile = `${LOCAL}/tests-gate/${digest(payload.session_id ?? "")}.json`;

/** `settled` is a state of the files that needs no test run. `failed` is the one that the agent was last told about. */
function save(state) {
  mkdirSync(`${LOCAL}/tests-gate`, { recursive: true });
  if (!existsSync(`${LOCAL}/.gitignore`)) writeFileSync(`${LOCAL}/.gitignore`, "*\n");
  writeFileSync(stateFile, JSON.stringify(state));
}

function gate(command) {
  const { settled, failed, blocks = 0 } = readJson(stateFile);
  const now = fingerprint();
  if (now && now === settled) return;
  const isStuck = payload.stop_hook_active && (failed === undefined || failed === now);
  if (isStuck || blocks >= MAX_BLOCKS) return save({ settled: now });

  // CI keeps test runners out of watch mode.
  const { status, stdout, stderr } = run(command, [], { shell: true, env: { ...process.env, CI: "1", NO_COLOR: "1" } });
  if (status === 0) return save({ settled: fingerprint() });
  save({ failed: fingerprint(), blocks: blocks + 1 });
  console.error(`"${command}" fails. Mend the cause without weakening a test, or tell the user why you cannot.\n`);
  console.error([stdout, stderr].map((output) => (output ?? "").slice(-SHOWN_CHARACTERS)).join(""));
  process.exitCode = 2;
}

if (payload.hook_event_name === "SessionStart") {
  // A session also starts again when it is resumed or compacted, and its changes are still untested then.
  if (!existsSync(stateFile)) save({ settled: fingerprint() });
} else {
  const command = process.argv.slice(2).join(" ") || findTestCommand();
  if (command) gate(command);
}
