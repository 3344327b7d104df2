import { plan } from "@bylaw/core";
import { openSource, type SelectOptions } from "../open-source.ts";
import type { Outcome } from "../outcome.ts";
import { changesAsData, formatChanges, visibleChanges } from "../print/changes.ts";
import { failsStrictly } from "./validate.ts";

const LISTED_FILES = 30;

export async function check(options: SelectOptions & { strict?: boolean }): Promise<Outcome> {
  const { rendering, selection, visible } = await openSource(options);
  const planned = await plan(rendering, selection);
  const { conflicts } = planned;
  const changes = visibleChanges(planned);
  const notices = visible(planned.notices);

  const drift = formatChanges(changes, conflicts, LISTED_FILES);
  const failure =
    drift.length > 0
      ? [...drift, "", 'The outputs do not match the source. Run "bylaw generate", and commit the result.'].join("\n")
      : failsStrictly(notices, options);
  return {
    exitCode: failure ? 1 : 0,
    data: { type: "check", ok: !failure, changes: changesAsData(changes), conflicts },
    text: failure ?? "The source is valid, and the outputs match it.",
    notices,
  };
}
