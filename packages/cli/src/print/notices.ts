import type { Notice } from "@bylaw/core";
import { type Colors, errorColors, printable } from "./style.ts";

const LEVELS = { info: "cyan", warning: "yellow", error: "red" } as const;
const NAMED_PLACES = 3;

/** What, where, and what to do. Like notices are printed as one, but each error stands alone. Errors come last. */
export function formatNotices(notices: Notice[], colors = errorColors): string {
  const order = Object.keys(LEVELS);
  const groups = new Map<string, Notice[]>();
  for (const notice of notices.toSorted((a, b) => order.indexOf(a.level) - order.indexOf(b.level))) {
    const key = [notice.level, notice.code, notice.message, notice.level === "error" && placeOf(notice)].join("\0");
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    group.push(notice);
  }
  return [...groups.values()].map((group) => formatGroup(group, colors)).join("\n");
}

function formatGroup(group: Notice[], colors: Colors): string {
  const { level, code, message, hint } = group[0] as Notice;
  const [place, ...others] = new Set(group.map(placeOf).filter(Boolean));
  const indent = " ".repeat(level.length + 2);
  const unnamed = others.length - NAMED_PLACES;
  const also =
    others.length > 0 &&
    `Also ${others.slice(0, NAMED_PLACES).join(", ")}${unnamed > 0 ? ` and ${unnamed} more` : ""}.`;
  const headline = [
    colors[LEVELS[level]](level),
    place && colors.bold(place),
    printable(message),
    level !== "error" && colors.dim(`[${code}]`),
  ];
  const details = [also && colors.dim(also), hint && printable(hint)].filter(Boolean);
  return [headline.filter(Boolean).join("  "), ...details].join(`\n${indent}`);
}

function placeOf({ path, line, column }: Notice): string {
  return path ? printable([path, line, line && column].filter(Boolean).join(":")) : "";
}
