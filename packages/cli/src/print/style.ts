import picocolors from "picocolors";

function colorsFor(stream: NodeJS.WriteStream) {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isForced = FORCE_COLOR !== undefined && FORCE_COLOR !== "0";
  return picocolors.createColors(!NO_COLOR && (isForced || (Boolean(stream.isTTY) && TERM !== "dumb")));
}

export const colors = colorsFor(process.stdout);
export const errorColors = colorsFor(process.stderr);
export const noColors = picocolors.createColors(false);
export type Colors = typeof colors;

/** A project's text must not be able to drive the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu, "\uFFFD");
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
