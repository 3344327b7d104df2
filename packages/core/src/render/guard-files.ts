import { HOOK_EVENTS, type Hook } from "../config.ts";
import { LINT_SCRIPT, lintsOnSave } from "../flags/lint-on-save.ts";
import { markFor } from "../formats/mark.ts";
import type { Notice } from "../notice.ts";
import { type Guard, restricts } from "../policy.ts";
import { GUARD_FOLDER, SETTINGS_FILE } from "../project/layout.ts";
import type { Target } from "../target.ts";
import type { RenderedFile } from "./rendered.ts";

const SCRIPT = `${GUARD_FOLDER}/guard.cjs`;

/** Does this hook need its payload and its answer translated? */
function isTranslated({ adapter }: Target, { raw, event }: Hook): boolean {
  const { dialect, events } = adapter.capabilities.hooks ?? {};
  const isCommon = HOOK_EVENTS.some((common) => common === event && events?.[common]);
  return !raw && isCommon && dialect !== undefined && !dialect.isSource;
}

const isEnforced = ({ adapter, config }: Target) => adapter.capabilities.hooks?.dialect && restricts(config.policy);

export function needsGuard(target: Target): boolean {
  return runsScript(target) || lintsOnSave(target);
}

function runsScript(target: Target): boolean {
  return Boolean(isEnforced(target)) || target.config.hooks.some((hook) => isTranslated(target, hook));
}

/** The command that enforces the policy. It depends on nothing in the policy, since Codex's users must accept it. */
export function guardCommand(target: Target, guard: Guard | undefined): string | undefined {
  return guard && isEnforced(target) ? `node ${SCRIPT} ${target.id}` : undefined;
}

/** Puts the guard between the agent and each hook that was written for all agents. */
export function throughGuard(target: Target, hooks: Hook[], guard: Guard | undefined): Hook[] {
  return hooks.map((hook) =>
    guard && isTranslated(target, hook)
      ? { ...hook, command: `node ${SCRIPT} ${guard.argumentsFor(target.id, hook)}` }
      : hook,
  );
}

export function guardFiles(targets: Target[], guard: Guard | undefined, notices: Notice[]): RenderedFile[] {
  const users = targets.filter(needsGuard);
  if (!guard) for (const user of users) notices.push(missingGuard(user));
  return guard ? [...scriptFiles(users.filter(runsScript), guard), ...lintFiles(users.filter(lintsOnSave), guard)] : [];
}

function lintFiles(users: Target[], { lintScript }: Guard): RenderedFile[] {
  const content = `// ${markFor(SETTINGS_FILE)}\n${lintScript}`;
  const targets = users.map(({ id }) => id);
  return users.length > 0 ? [{ kind: "file", type: "hooks", path: LINT_SCRIPT, content, targets }] : [];
}

function scriptFiles(users: Target[], guard: Guard): RenderedFile[] {
  if (users.length === 0) return [];
  const agents = users.flatMap(({ id, adapter, config: { policy } }) => {
    const dialect = adapter.capabilities.hooks?.dialect;
    return dialect ? [{ id, dialect, policy }] : [];
  });
  const { script, policy } = guard.generate(agents);
  const enforcers = users.filter(isEnforced).map(({ id }) => id);
  const content = `// ${markFor(".bylaw/")}\n${script}`;
  // Hooks and policy both need the script, so it belongs to no target, and any partial run writes it.
  const files: RenderedFile[] = [{ kind: "file", type: "policy", path: SCRIPT, content, targets: [] }];
  if (enforcers.length === 0) return files;
  const path = `${GUARD_FOLDER}/policy.json`;
  return [
    ...files,
    { kind: "file", type: "policy", path, content: policy.text, parts: policy.parts, targets: enforcers },
  ];
}

function missingGuard({ id, adapter, config }: Target): Notice {
  return {
    code: "no-guard",
    level: "warning",
    ...(config.policy.files[0] ?? config.hooks[0])?.source,
    target: id,
    message: `without the guard, ${adapter.name} has only its own rules, and hooks get its own payloads`,
    hint: 'Install @bylaw/guard, and pass it to load as "guard".',
  };
}
