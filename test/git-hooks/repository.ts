import { spawnSync } from "node:child_process";
import { chmodSync, readdirSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect } from "vitest";
import { runStage } from "../../packages/hooks/dist/index.js";
import { CLI, openFolder, REPOSITORY, scratchFolder, settings } from "../support/project.ts";

/** Assembled here, so that this repository passes its own check. */
export const TOKEN = ["ghp", "k3JpQ9vX2mLs8TzR4nWb7YcD1fGh6AeU0oNi"].join("_");

export const hookSettings = (more = "") => ({ ".bylaw/bylaw.yaml": settings(["claude"], more) });

/** A git repository under a path with a space, with `bylaw` and the runners on its PATH. */
export function createRepository(files = {}) {
  const scratch = scratchFolder();
  const folder = openFolder(join(scratch, "my project"));
  const programs = join(scratch, "programs");
  const runners = join(REPOSITORY, "packages/hooks/node_modules/.bin");
  folder.env.PATH = [programs, runners, folder.env.PATH].join(delimiter);

  const repository = Object.assign(folder, {
    script(path, body, shebang = "#!/bin/sh") {
      folder.write({ [path]: `${shebang}\n${body}\n` });
      chmodSync(folder.at(path), 0o755);
      return repository;
    },
    linkBylaw: (path) => repository.script(path, `exec "${process.execPath}" "${CLI}" "$@"`),
    run: (program, ...args) => spawnSync(program, args, { cwd: folder.root, env: folder.env, encoding: "utf8" }),
    stage(more = {}) {
      folder.write(more).git("add", "--all");
      return repository;
    },
    /** Commits what is staged. Runners print to either stream, so `output` has both. */
    tryCommit: (message = "feat: change", ...args) => repository.tryGit("commit", "--message", message, ...args),
    tryGit(...args) {
      const { status, stdout, stderr } = folder.git(...args);
      return { ok: status === 0, output: stdout + stderr };
    },
    install(flags = "") {
      const report = folder.report(`hooks install ${flags}`.trim());
      expect(report, JSON.stringify(report.notices)).toMatchObject({ status: 0 });
      return report;
    },
    /** The bytes of the working tree, and the bytes and modes of git's hooks. */
    state() {
      const modes = readdirSync(folder.at(".git/hooks")).map((name) => statSync(folder.at(`.git/hooks/${name}`)).mode);
      return { ...folder.tree(), ...folder.tree(".git/hooks"), modes };
    },
    /** Runs a stage in this process. */
    check: (stage = "pre-commit", options = {}) => runStage(stage, { root: folder.root, adapters, ...options }),
    /** What it finds, as `check path:line`. */
    async findings(stage, options) {
      const notices = (await repository.check(stage, options)).steps.flatMap((step) => step.notices);
      return notices.map(({ code, path, line }) => `${code} ${[path, line].filter(Boolean).join(":")}`.trim());
    },
  });
  repository.git("init");
  return repository.linkBylaw("../programs/bylaw").write(files);
}

const adapters = { claude: async () => (await import("../../packages/adapter-claude/dist/index.js")).default };

export const stopped = (text) => ({ ok: false, output: expect.stringContaining(text) });
export const passed = { ok: true, output: expect.any(String) };
