import { Sources, type SourcesOptions } from "@bylaw/sources";
import { type CommonOptions, refuse } from "./outcome.ts";
import { errorColors, printable } from "./print/style.ts";
import { canAsk } from "./terminal.ts";
import { hasConsent } from "./trust.ts";

/** A quick fetch passes without a word. */
const QUIET_MS = 1000;
const REDRAW_MS = 200;
const LOG_LINE_MS = 5000;

/** The remote sources of one command. */
export function openSources(root: string, options: CommonOptions & { dryRun?: boolean }, latest = false): Sources {
  return new Sources({
    root,
    latest,
    dryRun: options.dryRun,
    trusted: options.trust || hasConsent(root),
    interactive: canAsk(options),
    timeout: timeoutFromEnvironment(),
    onFetch: showProgress,
  });
}

function timeoutFromEnvironment(): number | undefined {
  const { BYLAW_FETCH_TIMEOUT: seconds } = process.env;
  if (!seconds) return undefined;
  if (Number(seconds) > 0) return Number(seconds);
  refuse("usage", `BYLAW_FETCH_TIMEOUT is "${seconds}"`, "Set it to a number of seconds.");
}

/** One line that is redrawn at a terminal, and a line every few seconds in a log. */
const showProgress: SourcesOptions["onFetch"] = (name, action) => {
  const { stderr } = process;
  const started = Date.now();
  let detail = "";
  let isDrawn = false;
  const draw = () => {
    const seconds = Math.round((Date.now() - started) / 1000);
    const line = printable(
      `${action === "fetch" ? "Fetching" : "Waiting for"} ${name} (${seconds} s${detail && `, ${detail}`})`,
    );
    // Until data comes, git may be asking for a password, which a redraw would wipe out.
    const redraws = stderr.isTTY && detail !== "";
    if (redraws) stderr.write(`\r\x1b[K${errorColors.dim(line.slice(0, (stderr.columns || 80) - 1))}`);
    else if (!stderr.isTTY || seconds <= QUIET_MS / 1000) stderr.write(`${errorColors.dim(line)}\n`);
    isDrawn ||= redraws;
    timer = setTimeout(draw, stderr.isTTY ? (redraws ? REDRAW_MS : QUIET_MS) : LOG_LINE_MS);
  };
  let timer = setTimeout(draw, QUIET_MS);
  return {
    progress: (text) => {
      detail = text;
    },
    end: () => {
      clearTimeout(timer);
      if (isDrawn) stderr.write("\r\x1b[K");
    },
  };
};
