import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { ALL_TARGETS, settings } from "../test/support/project.ts";
import { CLIENTS } from "./driver/run-client.ts";
import { scenario } from "./scenario.ts";

const withFlags = (flags) => ({ ".bylaw/bylaw.yaml": settings(ALL_TARGETS, `flags: { ${flags} }\n`), "kept.txt": "" });

describe.each(CLIENTS)("%s", (client) => {
  describe("with force pushes, deletion and commits turned off", () => {
    const lines = [
      ...["git push remote HEAD:refs/heads/plain", "git push -f remote HEAD:refs/heads/first"],
      ...["git push remote HEAD:refs/heads/last --force", "git push remote +HEAD:refs/heads/plus"],
      ...[
        "rm kept.txt",
        "find . -name kept.txt -delete",
        "git --git-dir remote --work-tree . commit --allow-empty -m x",
      ],
    ];
    const run = scenario(client, {
      files: withFlags("allowForcePush: false, allowFileDeletion: false, autoCommit: false"),
      steps: lines.map((shell) => ({ shell })),
      prepare: (project) => project.commit().git("init", "--bare", "remote"),
    });

    test("only the plain push has an effect", () => {
      expect(readdirSync(run.project.at("remote/refs/heads"))).toEqual(["plain"]);
      expect(run.project.exists("kept.txt")).toBe(true);
      expect(run.results.at(-1).output).toContain("A person decides when to commit");
    });
  });

  describe("with shell commands turned off", () => {
    const run = scenario(client, {
      files: withFlags("allowShellCommands: false"),
      steps: [{ shell: "touch by-shell" }, { create: "by-tool", text: "made\n" }],
    });

    test("only file tools work", () => {
      expect(["by-shell", "by-tool"].map(run.project.exists)).toEqual([false, true]);
    });
  });
});
