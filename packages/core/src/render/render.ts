import type { GeneratedFile } from "../adapter.ts";
import type { SourceType } from "../config.ts";
import { collectErrors, distinctNotices, type Notice, throwOnErrors } from "../notice.ts";
import type { Guard } from "../policy.ts";
import { PERSONAL_FILE, SETTINGS_FILE } from "../project/layout.ts";
import type { Source } from "../source/load.ts";
import type { Target } from "../target.ts";
import { callAdapter } from "./call-adapter.ts";
import { checkGenerated } from "./check-generated.ts";
import { contextFor } from "./context.ts";
import { guardCommand, guardFiles, throughGuard } from "./guard-files.ts";
import { nativeSettings } from "./native-settings.ts";
import { place } from "./place.ts";
import type { RenderedFile } from "./rendered.ts";
import { sharedFiles } from "./shared-files.ts";

export interface Rendering {
  root: string;
  outputs: Source["outputs"];
  /** The files that every teammate gets. */
  team: RenderedFile[];
  /** The files of this checkout, where `bylaw.local.yaml` makes them differ. */
  personal?: RenderedFile[];
  targets: TargetSummary[];
  /** Without these, the locks keep the pins that they have. */
  pins?: Source["pins"];
  notices: Notice[];
}

/** How much of each kind an agent gets. */
export interface TargetSummary {
  id: string;
  name: string;
  counts: Record<SourceType, number>;
}

/** Turns the source into every target's files. Pure: the same source gives the same bytes everywhere. */
export function render(source: Source): Rendering {
  const team = renderTargets(source.team, source.guard);
  const own = source.personal ? renderTargets(source.personal, source.guard) : team;
  const overrides = source.team.flatMap(({ id, paths: { personalSettings } }) => {
    const native = source.personalNative[id];
    return native && personalSettings ? [nativeSettings(id, personalSettings, native, PERSONAL_FILE)] : [];
  });
  const notices = distinctNotices([...source.notices, ...own.notices]);
  throwOnErrors([...notices, ...team.notices]);
  return {
    root: source.root,
    outputs: source.outputs,
    team: team.files,
    personal: own !== team || overrides.length > 0 ? [...own.files, ...overrides] : undefined,
    targets: own.targets,
    pins: source.pins,
    notices,
  };
}

function renderTargets(targets: Target[], guard: Guard | undefined) {
  const notices: Notice[] = [];
  const placement = place(targets, notices);

  const generated = placement.fitted.flatMap((target, index): RenderedFile[] => {
    const { id, adapter, config, paths } = target;
    const shared = new Set(
      placement.sharedRules.filter((rule) => rule.targets.includes(id)).map(({ rule }) => rule.name),
    );
    const rules = config.rules.filter(({ name }) => !shared.has(name));
    const own = { ...config, rules, hooks: throughGuard(target, config.hooks, guard) };
    const context = { ...contextFor(target, placement, notices), guard: guardCommand(targets[index] ?? target, guard) };
    const result = collectErrors(notices, () => callAdapter(id, () => checkGenerated(adapter.generate(own, context))));
    for (const notice of result?.notices ?? []) notices.push({ ...notice, target: id });

    const files = (result?.files ?? []).map((file: GeneratedFile) => ({ ...file, targets: [id] }));
    if (paths.settings) return [...files, nativeSettings(id, paths.settings, config.native, SETTINGS_FILE)];
    if (Object.keys(config.native).length > 0) {
      const message = `${adapter.name} has no settings file, so "native" is left out`;
      notices.push({ code: "unsupported-kind", level: "info", path: SETTINGS_FILE, target: id, message });
    }
    return files;
  });

  // An adapter may add to a skill's folder, or replace one of its files.
  const taken = new Set(generated.filter(({ kind }) => kind === "file").map(({ path }) => path));
  const files = [...sharedFiles(placement).filter(({ path, folder }) => !folder || !taken.has(path)), ...generated];
  const summaries = placement.fitted.map((target, index) => summarize(target, targets[index] ?? target));
  return {
    files: [...files, ...targets.flatMap(programFiles), ...guardFiles(targets, guard, notices)],
    notices,
    targets: summaries,
  };
}

function programFiles({ id, programs = [] }: Target): RenderedFile[] {
  return programs.map(({ type, path, bytes, executable }) => ({
    kind: "file",
    type,
    path,
    content: bytes,
    executable,
    targets: [id],
  }));
}

function summarize({ id, adapter, config }: Target, { config: { policy } }: Target): TargetSummary {
  const { rules, skills, agents, commands, mcpServers, hooks } = config;
  const commandsAsSkills = adapter.capabilities.commands?.form === "skill" ? commands.length : 0;
  const counts = {
    rules: rules.length,
    skills: skills.length - commandsAsSkills,
    agents: agents.length,
    commands: commands.length,
    mcp: mcpServers.length,
    hooks: hooks.length,
    policy: policy.files.length + policy.commands.length + (policy.network ? 1 : 0),
  };
  return { id, name: adapter.name, counts };
}
