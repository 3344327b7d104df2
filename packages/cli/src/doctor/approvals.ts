// Each client keeps what its user has trusted in a file of its own. These are only read.
import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { cleanText, loadEditor, type Source } from "@bylaw/core";
import { findClient, repositoryOf } from "./clients.ts";
import type { Patient } from "./patient.ts";
import type { Examination, Row } from "./sections.ts";

type Finding = Omit<Row, "label">;
type Examiner = (root: string, target: Source["team"][number]) => Promise<Finding[]>;

const TRUSTED: Finding = { status: "ok", detail: "it trusts this folder" };

const EXAMINERS: Record<string, Examiner | undefined> = {
  async claude(root) {
    const { projects } = await readData(join(process.env.CLAUDE_CONFIG_DIR || homedir(), ".claude.json"));
    const isTrusted = (folder: string) => Object(projects)[folder.replaceAll("\\", "/")]?.hasTrustDialogAccepted;
    if (withParents(root).some(isTrusted)) return [TRUSTED];
    const detail = "this folder is not trusted yet, so it ignores the project's allow rules";
    return [{ status: "warning", detail, fix: 'Start "claude" here, and accept its question.' }];
  },

  async codex(root, { paths }) {
    const config = await readData(join(process.env.CODEX_HOME || join(homedir(), ".codex"), "config.toml"));
    const levels = [root, repositoryOf(root) ?? root].map((folder) => Object(config.projects)[folder]?.trust_level);
    if (levels.find(Boolean) !== "trusted") {
      const detail = "this project is not trusted, so its policy, hooks, servers and subagents do not load";
      return [{ status: "problem", detail, fix: 'Start "codex" here, trust the project, and accept its hooks.' }];
    }
    const file = join(root, paths.hooks ?? "");
    const keys = hookKeys(file, (await readData(file)).hooks);
    const waiting = keys.filter((key) => !Object(config.hooks).state?.[key]?.trusted_hash);
    if (keys.length === 0) return [TRUSTED];
    if (waiting.length === 0)
      return [
        TRUSTED,
        { status: "ok", detail: "each hook has been accepted. One that has changed since needs that again" },
      ];
    const detail = `hooks not accepted: ${waiting.length} of ${keys.length}. It skips those without a word`;
    return [TRUSTED, { status: "problem", detail, fix: 'Start "codex" here, and accept its hooks.' }];
  },

  async copilot(root) {
    const { trustedFolders } = await readData(
      join(process.env.COPILOT_HOME || join(homedir(), ".copilot"), "config.json"),
    );
    if (withParents(root).some((folder) => [trustedFolders].flat().includes(folder))) return [TRUSTED];
    const detail = "this folder is not trusted, so it skips the policy, hooks and servers";
    return [{ status: "problem", detail, fix: 'Start "copilot" here, and let it remember the folder.' }];
  },

  async cursor() {
    const detail = "it runs hooks only in a trusted workspace, which Bylaw cannot see";
    return [{ status: "off", detail, fix: "Trust the workspace when Cursor asks." }];
  },
};

export async function examineApprovals(patient: Patient): Promise<Examination> {
  const { root } = await patient.source();
  const rows: Row[] = [];
  for (const target of (await patient.targets()).filter(({ id }) => findClient(id, root))) {
    const findings = (await EXAMINERS[target.id]?.(root, target)) ?? [];
    rows.push(...findings.map((finding) => ({ label: target.adapter.name, ...finding })));
  }
  return { rows: rows.length > 0 ? rows : [{ status: "off", label: "clients", detail: "none is on the PATH" }] };
}

/** Codex 0.177.3 knows a hook by its file, its event in snake case, and its position. */
function hookKeys(file: string, events: unknown): string[] {
  const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
  return Object.entries(Object(events)).flatMap(([event, groups]) => {
    const name = event.replace(/\B[A-Z]/g, "_$&").toLowerCase();
    return listOf(groups).flatMap((group, at) =>
      listOf(Object(group).hooks).map((_, index) => `${file}:${name}:${at}:${index}`),
    );
  });
}

const withParents = (folder: string): string[] => [
  folder,
  ...(dirname(folder) === folder ? [] : withParents(dirname(folder))),
];

/** A file that is missing or broken grants nothing. */
async function readData(path: string): Promise<Record<string, unknown>> {
  const editor = await loadEditor(path.endsWith(".toml") ? "toml" : "json");
  try {
    return Object(editor.parse(cleanText(readFileSync(path)), path));
  } catch {
    return {};
  }
}
