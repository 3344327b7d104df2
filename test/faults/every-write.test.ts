import { once } from "node:events";
import fs, { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { markdown, openFolder, scratchFolder, settings } from "../support/project.ts";
import { bylaw, FAULTS } from "./in-process-cli.ts";

const HAND_WRITTEN = {
  "CLAUDE.md": "# Ours\n\nUse tabs.\n",
  "shared/api.md": markdown("paths: [src/**]", "Validate input."),
  ".mcp.json": '{ "mcpServers": { "db": { "command": "db" } } }\n',
};
const handWritten = (project) => project.write(HAND_WRITTEN).link(".claude/rules", "../shared");
const SOURCE = { ".bylaw/bylaw.yaml": settings(["claude"]), ".bylaw/rules/a.md": "One.\n" };

/** Each command, and how a project comes to need it. */
const STORIES = {
  async "generate --force"(project) {
    await bylaw(project.write({ ...SOURCE, ".bylaw/rules/gone.md": "Gone.\n" }), "generate");
    project.edit(".claude/rules/a.md", (text) => `${text}My edit.\n`).remove(".bylaw/rules/gone.md");
  },
  "init --yes --target claude": handWritten,
  async "update --preset minimal"(project) {
    await bylaw(project.write(SOURCE), "add rule --template go");
  },
  async "revert --last"(project) {
    await bylaw(handWritten(project), "init --yes --target claude");
  },
  "hooks install"(project) {
    project.write(SOURCE).git("init", "--template=");
    project.write({ ".git/hooks/pre-commit": "#!/usr/bin/env python3\nprint('mine')\n" });
  },
};

function copyOf(project) {
  const root = join(scratchFolder(), "project");
  cpSync(project.root, root, { recursive: true, verbatimSymlinks: true });
  return openFolder(root);
}

const treeOf = (project) => ({ ...project.tree(), ...(project.exists(".git/hooks") && project.tree(".git/hooks")) });

describe.each(Object.entries(STORIES))("bylaw %s", (command, prepare) => {
  async function story() {
    const start = openFolder(join(scratchFolder(), "project"));
    await prepare(start);
    const finished = copyOf(start);
    expect(await bylaw(finished, command)).toMatchObject({ status: 0 });
    return { start, before: treeOf(start), after: treeOf(finished) };
  }

  /** What the command replaces or removes is somewhere still: in the project, or in a backup. */
  function expectNothingLost(project, before, at) {
    const backups = project.exists(".bylaw/local/backups") ? project.tree(".bylaw/local/backups") : {};
    const kept = [...Object.values(treeOf(project)), ...Object.values(backups)];
    const own = Object.values(before).filter((text) => /Use tabs|Validate|My edit|mine/.test(text));
    expect(
      own.filter((text) => !kept.includes(text)),
      `write ${at}`,
    ).toEqual([]);
  }

  test.for(Object.keys(FAULTS))(
    "%s at any write leaves every file whole, and the next run recovers",
    async (kind, { annotate }) => {
      const { start, before, after } = await story();
      let at = 1;
      for (; ; at++) {
        const project = copyOf(start);
        const { isHit, status, notices } = await bylaw(project, command, FAULTS[kind], at);
        if (!isHit) break;
        if (status !== 0)
          expect(notices.at(-1), `write ${at}`).toMatchObject({ code: "write-failed", hint: expect.any(String) });
        const now = treeOf(project);
        for (const path of Object.keys({ ...before, ...now })) {
          expect([before[path], after[path]], `${path}, write ${at}`).toContain(now[path]);
        }
        expectNothingLost(project, before, at);

        // A second revert would undo one that did all of its work.
        const isReverted =
          command.startsWith("revert") &&
          !readdirSync(project.at(".bylaw/local")).some((name) => project.exists(`.bylaw/local/${name}/to-do.json`)) &&
          !project.exists(".bylaw/bylaw.yaml");
        if (!isReverted) expect(await bylaw(project, command), `write ${at}`).toMatchObject({ status: 0 });
        expect(treeOf(project), `write ${at}`).toEqual(after);
        expectNothingLost(project, before, at);
      }
      expect(at).toBeGreaterThan(5);
      await annotate(`${at - 1} points`);
    },
  );

  test("two at once lose nothing, and leave one of the states that running them in turn could", async () => {
    const { start, before, after } = await story();
    const statuses = await Promise.all([1, 2].map(async () => (await once(start.start(command), "exit"))[0]));
    expect(statuses).toContain(0);
    expect(command.startsWith("revert") ? [before, after] : [after]).toContainEqual(treeOf(start));
    expectNothingLost(start, before, "any");
  });
});

test("an init that another overtakes, at any folder that it lists, imports nothing twice", async () => {
  const command = "init --yes --target claude";
  const finished = handWritten(openFolder(join(scratchFolder(), "project")));
  await bylaw(finished, command);
  const list = fs.readdirSync;
  const codes = new Set();
  for (let at = 1, count = at; count >= at - 1; at++) {
    const project = handWritten(openFolder(join(scratchFolder(), "project")));
    count = 0;
    const spy = vi.spyOn(fs, "readdirSync").mockImplementation((...call) => {
      if (!project.exists(".bylaw/local") && ++count === at) project.bylaw(command);
      return list(...call);
    });
    const { notices } = await bylaw(project, command).finally(() => spy.mockRestore());
    for (const { code } of notices) codes.add(code);
    expect(treeOf(project), `listing ${at}`).toEqual(treeOf(finished));
  }
  expect(codes).toContain("stale-plan");
});

test("a file that is edited after an import was cut short stays as it was edited", async () => {
  for (let at = 1; ; at++) {
    const project = handWritten(openFolder(join(scratchFolder(), "project")));
    expect((await bylaw(project, "init --yes --target claude", FAULTS.kill, at)).isHit).toBe(true);
    if (project.exists("CLAUDE.md")) continue;
    project.write({ ".mcp.json": '{ "mine": true }' });
    const { notices } = await bylaw(project, "generate");
    expect([notices[0].code, project.json(".mcp.json").mine]).toEqual(["resumed", true]);
    return;
  }
});
