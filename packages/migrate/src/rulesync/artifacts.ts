import type { DataMap } from "@bylaw/core";
import type { Artifact, Migration, Written } from "../migration.ts";
import { blockFor, compact, isAgentName, type Target, targetsNamed } from "../targets.ts";
import { mapOf, omit, pick, textOf, textsOf } from "../values.ts";
import { FOLDER } from "./files.ts";
import { toolsInCopilot } from "./outputs.ts";

const EVERYTHING = ["**/*", "**", "*"];

/** `own` is the block of keys under the target's name. */
type HeaderFor = (own: DataMap, target: Target) => DataMap;

function add(
  migration: Migration,
  kind: Artifact["kind"],
  written: Written,
  audience: Target[],
  keys: string[],
  headerFor: HeaderFor,
): void {
  const { header, path } = written;
  const named = targetsNamed(textsOf(header.targets ?? "*"));
  migration.leaveUnknownKeys({ path }, header, [...keys, "targets", ...Object.keys(header).filter(isAgentName)]);
  migration.addArtifact(
    kind,
    // What rulesync fetched from elsewhere lies in this subfolder.
    { ...written, name: written.name.replace(/^\.curated\//, "") },
    audience.filter((target) => named.includes(target)),
    (target) => headerFor(blockFor(target, header), target),
  );
}

export function readRules(migration: Migration, audience: Target[]): void {
  for (const rule of migration.markdownIn(`${FOLDER}/rules`)) {
    const { header } = rule;
    if (header.localRoot === true) {
      migration.leave(rule.path, "it is personal");
      continue;
    }
    const isRoot = header.root === true;
    const subproject = textOf(mapOf(header.agentsmd).subprojectPath)?.replace(/\/$/, "");
    add(migration, "rule", rule, audience, ["root", "localRoot", "description", "globs"], (own) => {
      const written = textsOf(own.paths ?? own.globs ?? header.globs ?? (subproject && `${subproject}/**`));
      const isEverywhere = isRoot || own.alwaysApply === true || written.some((glob) => EVERYTHING.includes(glob));
      return {
        description: own.description ?? header.description,
        globs: isEverywhere || written.length === 0 ? undefined : written,
        alwaysApply: own.alwaysApply === false && written.length === 0 ? false : undefined,
        priority: isRoot ? "high" : undefined,
        native: omit(own, ["paths", "globs", "alwaysApply", "description", "subprojectPath"]),
      };
    });
  }
}

export function readSkills(migration: Migration, audience: Target[]): void {
  const keys = ["name", "description", "license", "compatibility", "metadata"];
  const switches = ["disable-model-invocation", "user-invocable"];
  for (const skill of migration.skills(`${FOLDER}/skills`)) {
    add(migration, "skill", skill, audience, [...keys, ...switches], (own, target) => {
      // Codex takes its keys from a file in the skill, which Bylaw writes from this switch.
      const isHidden = target === "codex" && mapOf(own.policy).allow_implicit_invocation === false;
      return {
        ...pick(skill.header, [...keys, ...switches]),
        ...pick(own, switches),
        ...(isHidden && { "disable-model-invocation": true }),
        native: omit(own, [...switches, "policy"]),
      };
    });
  }
}

export function readSubagents(migration: Migration, audience: Target[]): void {
  for (const subagent of migration.markdownIn(`${FOLDER}/subagents`)) {
    add(migration, "agent", subagent, audience, ["name", "description"], (own, target) => {
      // Only Claude Code's tool names are the source's.
      const modelled = target === "claude" ? ["model", "tools", "disallowedTools", "effort", "skills"] : ["model"];
      const tools = target === "copilot" ? toolsInCopilot(migration, subagent.name) : undefined;
      const native = compact({ tools, ...omit(own, modelled) });
      return { ...pick(subagent.header, ["name", "description"]), ...pick(own, modelled), native };
    });
  }
}

export function readCommands(migration: Migration, audience: Target[]): void {
  const keys = ["description", "argument-hint"];
  for (const command of migration.markdownIn(`${FOLDER}/commands`)) {
    add(migration, "command", command, audience, keys, (own) => ({
      ...pick(command.header, keys),
      ...pick(own, keys),
      native: omit(own, keys),
    }));
  }
}
