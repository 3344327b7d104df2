import type { Migration, Written } from "../migration.ts";
import { type Target, targetsNamed } from "../targets.ts";
import { pick, rename, textOf, textsOf } from "../values.ts";

export const FOLDER = ".codi";

/** Keys by which Codi tracks and lists an artifact. They reach no agent. */
const RECORD_KEYS = ["name", "version", "managed_by", "type", "category"];

/** The languages that both tools know by the same name. */
const LANGUAGES = /^(typescript|javascript|python|go|rust|java|kotlin|swift|csharp|cpp|ruby|php|dart)$/;

function leaveOthers(migration: Migration, { path, header }: Written, keys: string[]): void {
  migration.leaveUnknownKeys({ path }, header, [...RECORD_KEYS, "description", ...keys]);
}

export function readRules(migration: Migration, audience: Target[]): void {
  for (const rule of migration.markdownIn(`${FOLDER}/rules`)) {
    const { description, scope, alwaysApply, priority } = rule.header;
    const language = textOf(rule.header.language)?.replace("golang", "go") ?? "";
    leaveOthers(migration, rule, ["scope", "alwaysApply", "priority", "language"]);
    // Codi's alwaysApply is true unless it is written, and yet its outputs follow a scope.
    const globs = textsOf(scope);
    const isOnDemand = alwaysApply === false && globs.length === 0;
    // Early versions sorted rules into these two folders, and left them out of the name.
    const name = rule.name.replace(/^(custom|generated)\//, "");
    migration.addArtifact("rule", { ...rule, name }, audience, () => ({
      description,
      globs: globs.length > 0 ? globs : undefined,
      ...(isOnDemand && (LANGUAGES.test(language) ? { language } : { alwaysApply })),
      priority: priority === "high" || priority === "low" ? priority : undefined,
    }));
  }
}

export function readSkills(migration: Migration, audience: Target[]): void {
  const shared = {
    description: "description",
    license: "license",
    metadata: "metadata",
    disableModelInvocation: "disable-model-invocation",
    "disable-model-invocation": "disable-model-invocation",
    "user-invocable": "user-invocable",
    argumentHint: "argument-hint",
  };
  const forClaude = {
    allowedTools: "allowed-tools",
    ...Object.fromEntries(["model", "effort", "context", "agent", "paths", "shell", "hooks"].map((key) => [key, key])),
  };
  // An early layout has each skill as one file, which is then not a stray one.
  const parent = `${FOLDER}/skills`;
  const single = migration.markdownIn(parent, (name) => !name.includes("/") && name !== "README");
  const folders = migration.skills(parent);
  const isSingle = new Set(single.map(({ path }) => path));
  migration.left.splice(0, Infinity, ...migration.left.filter(({ path }) => !isSingle.has(path)));

  for (const skill of [...folders, ...single]) {
    const { header } = skill;
    leaveOthers(migration, skill, [...Object.keys(shared), ...Object.keys(forClaude), "compatibility"]);
    // In the Agent Skills format this key is text, so a list on one line is read as that.
    const listed = textsOf(header.compatibility).flatMap((text) => text.match(/[\w-]+/g) ?? []);
    const isList = Array.isArray(header.compatibility) || textOf(header.compatibility)?.startsWith("[");
    const named = isList && listed.length > 0 ? targetsNamed(listed) : audience;
    migration.addArtifact(
      "skill",
      skill,
      audience.filter((target) => named.includes(target)),
      (target) => ({ ...rename(header, shared), native: target === "claude" ? rename(header, forClaude) : undefined }),
    );
  }
}

export function readSubagents(migration: Migration, audience: Target[]): void {
  const shared = ["name", "description", "tools", "disallowedTools", "model", "effort", "skills", "mcpServers"];
  const forClaude = ["maxTurns", "permissionMode", "memory", "background", "isolation", "color"];
  for (const subagent of migration.markdownIn(`${FOLDER}/agents`)) {
    const { header } = subagent;
    leaveOthers(migration, subagent, [...shared, ...forClaude]);
    migration.addArtifact("agent", subagent, audience, (target) => ({
      ...pick(header, shared),
      native: target === "claude" ? pick(header, forClaude) : undefined,
    }));
  }
}

export function readCommands(migration: Migration, audience: Target[]): void {
  for (const command of migration.markdownIn(`${FOLDER}/commands`)) {
    leaveOthers(migration, command, []);
    migration.addArtifact("command", command, audience, () => pick(command.header, ["description"]));
  }
}
