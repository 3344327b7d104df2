import { type Change, type Conflict, type Notice, plan } from "@bylaw/core";
import { findRoot } from "../find-root.ts";
import { openSource, type SelectOptions } from "../open-source.ts";
import { attempt, type Outcome } from "../outcome.ts";
import { changesAsData, formatChanges, REASONS, visibleChanges } from "../print/changes.ts";
import { formatAnnotations } from "../print/github.ts";
import { failsStrictly } from "./validate.ts";

const LISTED_FILES = 30;

const DRIFT: Notice = {
  code: "drift",
  level: "warning",
  message: "the outputs do not match the source",
  hint: 'Run "bylaw generate", and commit the result.',
};

interface CheckOptions extends SelectOptions {
  strict?: boolean;
  format?: "text" | "github";
}

export async function checkInFormat(options: CheckOptions): Promise<Outcome> {
  if (options.format !== "github" || options.json) return check(options);
  const outcome = await attempt(() => check(options));
  const { changes = [], conflicts = [] } = outcome.data as { changes?: Change[]; conflicts?: Conflict[] };
  const level = outcome.exitCode ? "error" : "warning";
  const drift = [
    ...conflicts.map(({ path, label, reason }) => ({ code: "conflict", path, message: `${label} ${REASONS[reason]}` })),
    ...changes.map(({ path, action }) => ({ code: "drift", path, message: `generate would ${action} ${path}` })),
  ].map((notice): Notice => ({ ...DRIFT, ...notice, level }));
  const notices = [...(outcome.notices ?? []), ...drift];
  const root = notices.some(({ path }) => path) ? findRoot(options) : ".";
  // The usual text is left out, since a file's name in it could pass for a workflow command.
  const result = outcome.exitCode ? "The check failed." : "The check passed.";
  return { ...outcome, notices: [], text: [formatAnnotations(notices, root), result].filter(Boolean).join("\n") };
}

export async function check(options: CheckOptions): Promise<Outcome> {
  const { source, rendering, selection, visible } = await openSource(options);
  const planned = await plan(rendering, selection);
  const { conflicts } = planned;
  const changes = visibleChanges(planned);
  const drift = formatChanges(changes, conflicts, LISTED_FILES);
  const level = drift.length > 0 ? source.flags.driftDetection.value : undefined;
  const notices = visible([...planned.notices, ...(level === "warn" ? [DRIFT] : [])]);

  const failure =
    level === "error"
      ? [...drift, "", `The outputs do not match the source. ${DRIFT.hint}`].join("\n")
      : failsStrictly(notices, options);
  const success = level
    ? `The source is valid. Its outputs differ, which driftDetection: ${level} lets pass.`
    : "The source is valid, and the outputs match it.";
  return {
    exitCode: failure ? 1 : 0,
    data: { type: "check", ok: !failure, changes: changesAsData(changes), conflicts },
    text: failure ?? success,
    notices,
  };
}
