import { readFileSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import type { Stage } from "../stages.ts";
import { isExecutable } from "../tools/toolbox.ts";
import { blockFor, type Caller, findBlock, NEW_SCRIPT, SCRIPT_MODE, withBlock, withoutBlock } from "./scripts.ts";
import type { Site } from "./site.ts";

type Hook = NonNullable<ReturnType<Site["readHook"]>>;

const SHELL_SCRIPT = /^#!.*\b(ba|da|k|z)?sh\b/;
const READS_OWN_NAME = /basename|\$\{0##|\)\.(name|stem)\b/;
const ASIDE = "before-bylaw";

/** Where a hook is kept that cannot take a block. In a folder, it still has its name; beside, its neighbours. */
const placesFor = (stage: Stage) => [`${stage}.${ASIDE}`, `${ASIDE}/${stage}`] as const;

const wrapperFor = (kept: string) =>
  `${NEW_SCRIPT}earlier="$(dirname -- "$0")/${kept}"\n[ ! -x "$earlier" ] || exec "$earlier" "$@"\n`;

const asBytes = (text: string) => Buffer.from(text).toString("latin1");
/** The block's first line names the project, and hooks are read byte by byte. */
const bytewise = (caller: Caller): Caller => ({ prefix: caller.prefix.replace(/[^\0-\x7f]+/g, asBytes) });

/** Adds a block to the hook in git's own folder. One that is no shell script is moved aside, and called. */
export function installHook(site: Site, stage: Stage): void {
  const hook = site.readHook(stage);
  const text = site.hookText(stage);
  const isOurs = text.startsWith(NEW_SCRIPT.slice(0, 10)) && text.includes(NEW_SCRIPT.slice(10));
  const takesBlock = hook?.kind === "file" && SHELL_SCRIPT.test(text) && (isOurs || canRun(hook));
  const script = takesBlock ? text : hook ? wrapperFor(moveAside(site, stage, hook)) : NEW_SCRIPT;
  const bytes = Buffer.from(
    withBlock(script, bytewise(site.caller), blockFor(site.caller, stage, true).map(asBytes)),
    "latin1",
  );
  site.writeHook(stage, { kind: "file", bytes, mode: takesBlock && canRun(hook) ? hook.mode : SCRIPT_MODE });
}

const canRun = ({ mode }: { mode: number }) => process.platform === "win32" || (mode & 0o100) !== 0;

function moveAside(site: Site, stage: Stage, hook: Hook): string {
  const path = join(site.hooksFolder, stage);
  const [beside, below] = placesFor(stage);
  const preferred = isExecutable(path) && READS_OWN_NAME.test(readFileSync(path, "latin1")) ? below : beside;
  // Another installer may have replaced an earlier wrapper, and what that one kept must not be overwritten.
  let place: string = preferred;
  for (let count = 2; site.readHook(place); count++) place = `${beside}-${count}`;
  const isDeeper = place === below && hook.kind === "link" && !isAbsolute(hook.to);
  site.writeHook(place, isDeeper ? { kind: "link", to: `../${hook.to}` } : hook);
  return place;
}

/** `name` is the stage, or the name under which a runner has since put the hook aside. */
export function uninstallHook(site: Site, name: string): void {
  const hook = site.readHook(name);
  if (hook?.kind !== "file" || !hasBlock(site, name)) return;
  const script = withoutBlock(site.hookText(name), bytewise(site.caller));
  const place = /^earlier=.*\)\/(.+)"$/m.exec(script)?.[1];
  if (!place || script !== wrapperFor(place)) {
    site.writeHook(name, script === NEW_SCRIPT ? undefined : { ...hook, bytes: Buffer.from(script, "latin1") });
    return;
  }
  const kept = site.readHook(place);
  const isDeeper = place.includes("/") && kept?.kind === "link";
  site.writeHook(name, isDeeper ? { kind: "link", to: kept.to.replace(/^\.\.\//, "") } : kept);
  site.writeHook(place, undefined);
}

export const hasBlock = (site: Site, name: string) =>
  findBlock(site.hookText(name), bytewise(site.caller)) !== undefined;

/** Does git run the hook of this stage, and does it hold this? */
export const runsHookWith = (site: Site, stage: Stage, sign: RegExp) =>
  sign.test(site.hookText(stage)) && isExecutable(join(site.hooksFolder, stage));
