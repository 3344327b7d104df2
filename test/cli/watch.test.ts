import { once } from "node:events";
import { createInterface } from "node:readline";
import { expect, onTestFinished, test } from "vitest";
import { createProject, settings } from "../support/project.ts";

/** Starts watching. `next` waits for a run of that type which, if it is a generate, changed something. */
function watch(project) {
  const child = project.start("watch --json");
  onTestFinished(() => void child.kill("SIGKILL"));
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const next = async (type) => {
    const run = JSON.parse((await lines.next()).value);
    return run.type === type && run.changes?.length !== 0 ? run : next(type);
  };
  return { child, next };
}

test("watch follows edits, new folders and removals, and outlives errors and conflicts", async () => {
  const project = createProject({ ".bylaw/rules/style.md": "Use tabs.\n" });
  const { child, next } = watch(project);
  await next("generate");

  project.write({ ".bylaw/rules/style.md": "---\nglob: a\n---\nUse spaces.\n" });
  expect((await next("error")).notices).toMatchObject([{ path: ".bylaw/rules/style.md", line: 2 }]);
  expect(project.read("AGENTS.md")).toContain("Use tabs.");

  project.write({ ".claude/rules/style.md": "Mine.\n", ".bylaw/rules/style.md": "Use spaces.\n" });
  expect((await next("conflicts")).items).toMatchObject([{ path: ".claude/rules/style.md" }]);

  project.remove(".claude/rules/style.md").write({ ".bylaw/rules/api/errors.md": "Return codes.\n" });
  await expect.poll(() => project.read("AGENTS.md"), { timeout: 60_000 }).toContain("Return codes.");

  project.remove(".bylaw/rules/api");
  await expect.poll(() => project.read("AGENTS.md"), { timeout: 60_000 }).not.toContain("Return codes.");

  child.kill("SIGINT");
  expect((await once(child, "exit"))[0]).toBe(process.platform === "win32" ? null : 0);
});

test("watch follows the folders that the source extends", async () => {
  const project = createProject({
    ".bylaw/bylaw.yaml": settings(["codex"], "extends: [shared]\n"),
    "shared/rules/style.md": "Use tabs.\n",
  });
  await watch(project).next("generate");

  project.write({ "shared/rules/style.md": "Use spaces.\n" });

  await expect.poll(() => project.read("AGENTS.md"), { timeout: 60_000 }).toContain("Use spaces.");
});

test("watch tells of an agent's limit once, and of a warning each time", async () => {
  const project = createProject({
    ".bylaw/commands/fix.md": "Fix $ARGUMENTS.\n",
    ".bylaw/rules/style.md": "---\nauthor: team\n---\nUse tabs.\n",
  });
  const child = project.start("watch");
  onTestFinished(() => void child.kill("SIGKILL"));
  let told = "";
  child.stderr.on("data", (text) => {
    told += text;
  });
  const runs = () => told.split("Watching for changes").slice(0, -1);
  await expect.poll(() => runs().length, { timeout: 60_000 }).toBe(1);

  project.write({ ".bylaw/rules/more.md": "More.\n" });

  await expect.poll(() => runs().length, { timeout: 60_000 }).toBeGreaterThan(1);
  const [first, second] = runs().map((run) => ["[command-arguments]", "[unknown-key]"].map((it) => run.includes(it)));
  expect({ first, second }).toEqual({ first: [true, true], second: [false, true] });
});
