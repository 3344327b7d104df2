import type { DataMap } from "@bylaw/core";
import type { ToolContext } from "@bylaw/core/import";
import type { Artifact, Migration, Written } from "../migration.ts";
import { type Target, valuesFor } from "../targets.ts";
import { rename } from "../values.ts";
import { HOW_TO_CONSENT } from "./config.ts";
import type { Layout } from "./layout.ts";
import { isTemplate, translateTemplate } from "./templates.ts";

interface Form {
  kind: Artifact["kind"];
  /** The keys that the source has too, and its name for each. */
  shared: Record<string, string>;
  /** The keys that one agent has. */
  own: Partial<Record<Target, Record<string, string>>>;
}

const same = (...keys: string[]) => Object.fromEntries(keys.map((key) => [key, key]));

const FORMS: Record<string, Form> = {
  instructions: {
    kind: "rule",
    shared: same("description", "globs", "alwaysApply"),
    own: { copilot: same("excludeAgent") },
  },
  skills: {
    kind: "skill",
    shared: {
      ...same("name", "description", "license", "compatibility", "metadata"),
      disableAutoInvocation: "disable-model-invocation",
      userInvocable: "user-invocable",
      argumentHint: "argument-hint",
    },
    own: {
      claude: {
        ...same("model", "hooks"),
        allowedTools: "allowed-tools",
        subagentType: "agent",
        forkContext: "context",
      },
    },
  },
  agents: {
    kind: "agent",
    shared: same("name", "description", "model", "tools", "disallowedTools", "skills"),
    own: {
      claude: same("permissionMode", "hooks", "memory"),
      copilot: { ...same("target", "handoffs"), mcpServers: "mcp-servers" },
      codex: { sandboxMode: "sandbox_mode", nicknameCandidates: "nickname_candidates" },
    },
  },
};

export async function readArtifacts(migration: Migration, layout: Layout, { mayRun }: ToolContext): Promise<void> {
  const found = Object.entries(FORMS).flatMap(([type, form]) => {
    const written = layout.folders.flatMap((folder): Written[] =>
      type === "skills" ? migration.skills(`${folder}/${type}`) : migration.markdownIn(`${folder}/${type}`),
    );
    return layout.firstOfEach(written).map((artifact) => ({ form, artifact }));
  });
  const names = new Set(found.map(({ form, artifact }) => `${form.kind} ${artifact.name}`));
  const has = (kind: string, name: string) => names.has(`${kind} ${name}`);

  for (const { form, artifact } of found) {
    const { path, header, files = [] } = artifact;
    const template = isTemplate(artifact.body) ? translateTemplate(artifact.body, has) : undefined;
    if (template?.obstacle) {
      const hint = "Copy it into .bylaw/ with template: true, and reword that call.";
      leaveTemplate(migration, artifact, `Bylaw's templates have nothing like its ${template.obstacle}`, hint);
      continue;
    }
    if (template && !(await mayRun(path, "this template runs code"))) {
      leaveTemplate(migration, artifact, "it runs code, which needs your consent", HOW_TO_CONSENT);
      continue;
    }
    for (const file of files.filter((it) => it.path.endsWith(".md") && isTemplate(Buffer.from(it.bytes).toString()))) {
      const message = "Bylaw copies a skill's other files as they are, so the tags in this one are no longer filled in";
      migration.warn(
        "unmigrated-template",
        path.replace(/SKILL\.md$/, () => file.path),
        message,
        "Write their text out.",
      );
    }
    migration.leaveUnknownKeys({ path }, header, [form.shared, ...Object.values(form.own)].flatMap(Object.keys));
    migration.addArtifact(form.kind, { ...artifact, ...template }, layout.audienceOf(path), (target) => ({
      ...headerFor(target, form, valuesFor(target, header)),
      template: template && true,
    }));
  }
}

function leaveTemplate(migration: Migration, { path, files = [] }: Written, reason: string, hint: string): void {
  migration.leave(path, reason);
  for (const file of files)
    migration.leave(
      path.replace(/SKILL\.md$/, () => file.path),
      "its skill is not imported",
    );
  migration.warn("unmigrated-template", path, `this template is not imported: ${reason}`, hint);
}

function headerFor(target: Target, { kind, shared, own }: Form, written: DataMap): DataMap {
  const values = { ...written, forkContext: written.forkContext ? "fork" : undefined };
  const header = rename(values, shared);
  // Only Cursor was told of alwaysApply. Every other agent got a rule with no globs at all times.
  if (kind === "rule" && (target !== "cursor" || header.globs) && header.alwaysApply === false) {
    header.alwaysApply = undefined;
  }
  return { ...header, native: rename(values, own[target] ?? {}) };
}
