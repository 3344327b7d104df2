import { BylawError, load, type Notice, type PlanOptions, render, type Source } from "@bylaw/core";
import { BUILT_IN, installable } from "./adapters.ts";
import { findRoot } from "./find-root.ts";
import { type CommonOptions, refuse } from "./outcome.ts";
import { formatNotices } from "./print/notices.ts";
import { spareMemory } from "./quick/spare-memory.ts";
import { canAsk } from "./terminal.ts";
import { hasConsent, storeConsent } from "./trust.ts";

export interface SelectOptions extends CommonOptions {
  target?: string[];
  type?: string[];
}

const TYPES = ["rules", "skills", "agents", "commands", "mcp", "hooks", "policy", "settings"] as const;

const LARGE = 200;

export const guard = async () => (await import("@bylaw/guard")).default;
export const hostRules = () => import("@bylaw/network-proxy/policy");

/** Loads and renders the project that the options point at. */
export async function openSource(options: SelectOptions) {
  const source = await loadSource(options);
  if (source.team.some(({ config }) => config.rules.length + config.skills.length > LARGE)) await spareMemory();
  const rendering = render(source);
  const selection = selectionOf(
    options,
    rendering.targets.map(({ id }) => id),
  );
  const isShown = ({ code, target }: Notice) =>
    !source.ignoreNotices.includes(code) && (!target || (selection.targets?.includes(target) ?? true));
  return {
    source,
    rendering,
    selection,
    targets: rendering.targets.filter(({ id }) => selection.targets?.includes(id) ?? true),
    visible: (notices: Notice[]) => notices.filter(isShown),
  };
}

/** Asks for consent if the source needs it. */
export async function loadSource(options: CommonOptions): Promise<Source> {
  const root = findRoot(options);
  const { overrides } = options;
  return withConsent(root, options, (trusted) =>
    load({ root, adapters: BUILT_IN, installable, guard, hostRules, trusted, overrides }),
  );
}

export async function withConsent<T>(root: string, options: CommonOptions, loadAs: (trusted: boolean) => Promise<T>) {
  if (options.trust) storeConsent(root);
  try {
    return await loadAs(options.trust || options.trustOnce || hasConsent(root));
  } catch (error) {
    const requests = error instanceof BylawError ? error.notices.filter(({ code }) => code === "needs-trust") : [];
    if (requests.length === 0 || !canAsk(options)) throw error;
    process.stderr.write(
      `${formatNotices(requests.map((notice) => ({ ...notice, level: "warning", hint: undefined })))}\n`,
    );
    const { confirm } = await import("./prompts.ts");
    if (!(await confirm("Trust this checkout from now on?"))) throw error;
    storeConsent(root);
    return loadAs(true);
  }
}

export function selectionOf({ target, type }: SelectOptions, known: string[]): Pick<PlanOptions, "targets" | "types"> {
  const among = <T extends string>(flag: string, given: string[] | undefined, allowed: readonly T[]) => {
    const wrong = given?.length === 0 ? "" : given?.find((value) => !allowed.includes(value as T));
    if (wrong !== undefined)
      refuse("usage", `"${wrong}" is not a ${flag} here`, `Give --${flag} one of: ${allowed.join(", ")}.`);
    return given as T[] | undefined;
  };
  return { targets: among("target", target, known), types: among("type", type, TYPES) };
}
