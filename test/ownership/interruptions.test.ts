import { once } from "node:events";
import { cpSync, readdirSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { apply, listBackups, planRevert } from "../../packages/core/src/index.ts";
import { createProject, openFolder, scratchFolder, settings } from "../support/project.ts";
import { generate, planFor } from "./in-process.ts";
import { append, expectInLine, rule, SOURCE, servers } from "./story.ts";

const PRELOAD = `--require ${JSON.stringify(fileURLToPath(new URL("fault.cjs", import.meta.url)))}`;
const EDITED = ".claude/rules/edited.md";

function copyOf(project) {
  const root = join(scratchFolder(), "project");
  cpSync(project.root, root, { recursive: true });
  return openFolder(root);
}

test.each(["kill", "full"])(
  "a fault (%s) at any write leaves every file whole, and the next run finishes",
  async (kind) => {
    const start = createProject({
      ".bylaw/bylaw.yaml": settings(["claude"]),
      [rule("edited")]: "One.\n",
      [rule("gone")]: "Gone.\n",
    });
    await generate(start.write({ ".mcp.json": '{\n  "mine": 1\n}\n' }));
    start
      .edit(EDITED, append("My edit.\n"))
      .write({ [rule("gone")]: undefined, ".bylaw/mcp.yaml": servers({ db: "one" }) });
    const finished = copyOf(start);
    finished.generate("--force");

    // The source moves on before the next run, so only the journal can tell what the failed one wrote.
    const later = { ".bylaw/mcp.yaml": servers({ wiki: "two" }) };
    const [before, after] = [start.tree(), finished.tree()];
    await generate(finished.write(later));

    let faults = 0;
    for (; ; faults++) {
      const project = copyOf(start);
      const { status, stderr } = project.bylaw("generate --force", {
        env: { NODE_OPTIONS: PRELOAD, FAULT: `${kind}:${faults + 1}` },
      });
      if (status === 0) break;
      if (kind === "full") expect([status, stderr]).toEqual([1, expect.stringContaining("the disk is full")]);
      const now = project.tree();
      for (const path of Object.keys({ ...before, ...now }))
        expect([before[path], after[path]], path).toContain(now[path]);

      const resolve = ({ path }) => (path === EDITED ? "keep-incoming" : undefined);
      expect((await generate(project.write(later), { resolve })).conflicts).toEqual([]);
      expect(project.tree()).toEqual(finished.tree());
      expect(readdirSync(project.at(".bylaw/local")).sort()).toEqual([".gitignore", "backups", "written.json"]);

      const backups = listBackups(project.root).map(({ id }) => id);
      expect(readdirSync(project.at(".bylaw/local/backups")).sort().reverse()).toEqual(backups);
      await apply(planRevert(project.root, backups[0]));
      expect(project.read(EDITED)).toBe(before[EDITED]);
    }
    expect(faults).toBeGreaterThan(15);
  },
);

describe("two Bylaws at once", () => {
  const exitOf = async (child) => (await once(child, "exit"))[0];

  test.each([
    ["the same job", ["generate", "generate", "generate"]],
    ["different targets", ["generate --target claude,cursor", "generate --target codex,copilot"]],
  ])("on %s both succeed", async (_, commands) => {
    const project = createProject(SOURCE);
    expect(await Promise.all(commands.map((command) => exitOf(project.start(command))))).toEqual(commands.map(() => 0));
    expectInLine(project);
  });

  test("one waits while the other writes", async () => {
    const project = createProject({ ...SOURCE, ".bylaw/local/running": `${process.pid} ${hostname()}` });
    const applying = apply(await planFor(project));
    await sleep(100);
    expect(project.outputs()).toEqual({});
    project.remove(".bylaw/local/running");
    await applying;
    expectInLine(project);
  });

  test("the slower does not write its lock over the faster's", async () => {
    const project = createProject(SOURCE);
    const slower = await planFor(project, { types: ["skills"] });
    await generate(project, { types: ["agents"] });
    await expect(apply(slower)).rejects.toMatchObject({ notices: [{ code: "stale-plan", path: ".bylaw/lock.json" }] });
  });
});

test("an edit made between plan and apply stops the run", async () => {
  const project = createProject(SOURCE);
  const planned = await planFor(project);
  project.write({ "AGENTS.md": "Just saved.\n" });
  await expect(apply(planned)).rejects.toMatchObject({ notices: [{ code: "stale-plan", path: "AGENTS.md" }] });
  expect(project.outputs()).toEqual({ "AGENTS.md": "Just saved.\n" });
});
