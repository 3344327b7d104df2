import { type Notice, plan } from "@bylaw/core";
import { openSource, type SelectOptions } from "../open-source.ts";
import type { Outcome } from "../outcome.ts";
import { changesAsData, formatChanges, visibleChanges } from "../print/changes.ts";
import { failsStrictly } from "./validate.ts";

const LISTED_FILES = 30;

const DRIFT: Notice = {
  code: "drift",
  level: "warning",
  message: "the outputs do not match the source",
  hint: 'Run "bylaw generate", and commit the result.',
};

export async function check(options: SelectOptions & { strict?: boolean }): Promise<Outcome> {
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
