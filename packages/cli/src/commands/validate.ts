import type { Notice } from "@bylaw/core";
import { openSource } from "../open-source.ts";
import type { CommonOptions, Outcome } from "../outcome.ts";
import { formatSummary } from "../print/changes.ts";

export async function validate(options: CommonOptions & { strict?: boolean }): Promise<Outcome> {
  const { rendering, targets, visible } = await openSource(options);
  const notices = visible(rendering.notices);
  const failure = failsStrictly(notices, options);
  return {
    exitCode: failure ? 1 : 0,
    data: { type: "validate", ok: !failure, targets },
    text: failure ?? `${formatSummary(targets, [], false)}\n\nThe source is valid.`,
    notices,
  };
}

/** Why `--strict` fails, if it does. */
export function failsStrictly(notices: Notice[], { strict }: { strict?: boolean }): string | undefined {
  const fails = strict && notices.some(({ level }) => level === "warning");
  return fails
    ? "There are warnings, and --strict fails on them. Mend them, or list their codes under ignoreNotices."
    : undefined;
}
