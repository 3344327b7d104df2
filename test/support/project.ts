import { spawn, spawnSync } from "node:child_process";
import {
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parse as parseToml } from "smol-toml";
import { expect, onTestFinished } from "vitest";
import { parse as parseYaml } from "yaml";

export const REPOSITORY = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = join(REPOSITORY, "packages/cli/bin/bylaw.js");
export const ALL_TARGETS = ["claude", "codex", "cursor", "copilot"];
/** The adapters that users install beside the CLI. */
export const INSTALLED_TARGETS = ["cline", "gemini", "windsurf"];
export const SEVEN_TARGETS = [...ALL_TARGETS, ...INSTALLED_TARGETS];

export const settings = (targets = ALL_TARGETS, more = "") => `version: 1\ntargets: [${targets.join(", ")}]\n${more}`;

export const markdown = (header, body) => `---\n${header}\n---\n\n${body}\n`;

/** An empty folder that is removed after the test. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "bylaw-test-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A project with these files and, unless they say otherwise, all four targets. Its siblings are free to use. */
export function createProject(files = {}) {
  return openFolder(join(scratchFolder(), "project")).write({ ".bylaw/bylaw.yaml": settings(), ...files });
}

/** A folder to run the built CLI and real git in, with a home of its own. */
export function openFolder(root) {
  const home = join(dirname(root), "home");
  for (const folder of [root, home]) mkdirSync(folder, { recursive: true });
  const { PATH, SystemRoot } = process.env;
  const env = { PATH, SystemRoot, HOME: home, USERPROFILE: home, LOCALAPPDATA: home, GIT_CONFIG_NOSYSTEM: "1" };
  const at = (path) => join(root, path);

  const project = {
    root,
    env,
    at,

    /** Writes each file, or removes it when its content is undefined. */
    write(files) {
      for (const [path, content] of Object.entries(files)) {
        if (content === undefined) rmSync(at(path), { recursive: true, force: true });
        else {
          mkdirSync(dirname(at(path)), { recursive: true });
          writeFileSync(at(path), content);
        }
      }
      return project;
    },
    remove: (...paths) => project.write(Object.fromEntries(paths.map((path) => [path, undefined]))),
    edit: (path, change) => project.write({ [path]: change(project.read(path)) }),
    link(path, destination) {
      mkdirSync(dirname(at(path)), { recursive: true });
      symlinkSync(destination, at(path));
      return project;
    },

    /** Installs those of these targets that are not built in. They go above the project, out of its tree. */
    install(targets) {
      for (const id of INSTALLED_TARGETS.filter((id) => targets.includes(id))) {
        project.link(`../node_modules/@bylaw/adapter-${id}`, join(REPOSITORY, `packages/adapter-${id}`));
      }
      return project;
    },

    exists: (path) => existsSync(at(path)),
    read: (path) => readFileSync(at(path), "utf8"),
    json: (path) => JSON.parse(project.read(path)),
    toml: (path) => parseToml(project.read(path)),
    header: (path) => parseYaml(/^---\n([\s\S]*?)\n---\n/.exec(project.read(path))?.[1] ?? "{}"),

    /** Every file and link outside git's and Bylaw's private folders. Latin-1 keeps each byte. */
    tree(folder = "") {
      const entries = readdirSync(at(folder)).flatMap((name) => {
        const path = folder ? `${folder}/${name}` : name;
        const stats = lstatSync(at(path));
        if (path === ".git" || path === ".bylaw/local") return [];
        if (stats.isDirectory()) return Object.entries(project.tree(path));
        return [[path, stats.isSymbolicLink() ? `-> ${readlinkSync(at(path))}` : readFileSync(at(path), "latin1")]];
      });
      return Object.fromEntries(entries);
    },
    outputs: () => Object.fromEntries(Object.entries(project.tree()).filter(([path]) => !path.startsWith(".bylaw/"))),

    bylaw(args, { cwd = "", env: more = {} } = {}) {
      const options = { cwd: at(cwd), env: { ...env, ...more }, encoding: "utf8", maxBuffer: 2 ** 28 };
      const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args.split(" ")], options);
      return { status, stdout, stderr };
    },
    /** The same with `--json`: the document, and the exit code as `status`. */
    report(args, options) {
      const { status, stdout } = project.bylaw(`${args} --json`, options);
      return { status, ...JSON.parse(stdout) };
    },
    /** Generates, and fails the test unless that works. */
    generate(flags = "") {
      const report = project.report(`generate ${flags}`.trim());
      expect(report, JSON.stringify(report.notices ?? report.items)).toMatchObject({ status: 0 });
      return report;
    },
    start: (args) => spawn(process.execPath, [CLI, ...args.split(" ")], { cwd: root, env }),

    git(...args) {
      const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "init.defaultBranch=main"];
      return spawnSync("git", [...identity, ...args], { cwd: root, env, encoding: "utf8" });
    },
    commit(message = "Change") {
      if (!project.exists(".git")) project.git("init");
      project.git("add", "--all");
      expect(project.git("commit", "--message", message)).toMatchObject({ status: 0 });
      return project;
    },
  };
  return project;
}
