import {
  BylawError,
  type Grant,
  type LoadOptions,
  load,
  type Notice,
  type PlanOptions,
  type Remotes,
  render,
  type Source,
} from "@bylaw/core";
import { findRoot } from "./find-root.ts";
import { type CommonOptions, refuse } from "./outcome.ts";
import { partsFor } from "./parts.ts";
import { formatNotices } from "./print/notices.ts";
import { spareMemory } from "./quick/spare-memory.ts";
import { canAsk } from "./terminal.ts";
import { hasConsent, storeConsent } from "./trust.ts";

export interface SourceOptions extends CommonOptions {
  /** In place of the remote sources at their pins. */
  remotes?: Remotes;
  pluginFor?: string;
}

export interface SelectOptions extends SourceOptions {
  target?: string[];
  type?: string[];
}

const TYPES = ["rules", "skills", "agents", "commands", "mcp", "hooks", "policy", "settings"] as const;

const LARGE = 200;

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

const QUESTIONS = {
  "needs-consent": "Allow all of this? The lock will record it for the team.",
  "needs-trust": "Trust this checkout from now on?",
};

/** Asks for consent if the source needs it. */
export async function loadSource(options: SourceOptions): Promise<Source> {
  const root = findRoot(options);
  const { overrides, pluginFor } = options;
  const source = await withConsent(root, options, (parts) => load({ root, overrides, pluginFor, ...parts }));
  // A person who answered the prompt has seen that list.
  return options.trust ? source : { ...source, notices: source.notices.filter(({ code }) => code !== "consented") };
}

type LoadAs<T> = (parts: Omit<LoadOptions, "root"> & { trusted: boolean }) => Promise<T>;

export async function withConsent<T>(root: string, options: SourceOptions, loadAs: LoadAs<T>): Promise<T> {
  const parts = partsFor(root, options);
  if (options.trust) storeConsent(root);
  let trusted = options.trust || options.trustOnce || hasConsent(root);
  // Trust in a checkout does not cover what a remote source adds later, so only this run's word counts.
  const agreed = new Set<string>();
  for (;;) {
    const asked: string[] = [];
    const consents = ({ hash }: Grant) => options.trust || agreed.has(hash) || !asked.push(hash);
    try {
      return await loadAs({ ...parts, trusted, consents });
    } catch (error) {
      const notices = error instanceof BylawError && canAsk(options) ? error.notices : [];
      // Until the checkout is trusted, some of its layers may be unread.
      const code = notices.some(({ code }) => code === "needs-trust") ? "needs-trust" : "needs-consent";
      const requests = notices.filter((notice) => notice.code === code);
      if (requests.length === 0 || !(await askConsent(requests, QUESTIONS[code]))) throw error;
      if (code === "needs-consent") for (const hash of asked) agreed.add(hash);
      else storeConsent(root);
      trusted ||= code === "needs-trust";
    }
  }
}

export async function askConsent(requests: Notice[], question: string): Promise<boolean> {
  // One at a time, since like warnings would be printed as one, and nothing may go unlisted.
  const lines = requests.map((notice) => formatNotices([{ ...notice, level: "warning", hint: undefined }]));
  process.stderr.write(`${lines.join("\n")}\n`);
  return (await import("./prompts.ts")).confirm(question);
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
