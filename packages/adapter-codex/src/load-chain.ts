import type { Loaded, Scan, Situation } from "@bylaw/core";
import { DEFAULT_LIMIT } from "./instructions.ts";

type Configs = ReturnType<Scan["configs"]>;

const NAMES = ["AGENTS.override.md", "AGENTS.md"];

/** One file for each folder from the root to the start, within one budget of bytes. It sends them as they are. */
export function loadChain(scan: Scan, situation: Situation, configs: Configs): Pick<Loaded, "instructions" | "hidden"> {
  const holderOf = (key: string) => configs.findLast(({ data }) => data[key] !== undefined);
  const setting = (key: string) => holderOf(key)?.data[key];
  const chosenLimit = setting("project_doc_max_bytes");
  const limit = typeof chosenLimit === "number" ? chosenLimit : DEFAULT_LIMIT;
  const fallbacks = [setting("project_doc_fallback_filenames")]
    .flat()
    .filter((name) => /^[^/*]+$/.test(String(name ?? "")));
  const found = [...NAMES, ...fallbacks].flatMap((name) => scan.find({ files: String(name), from: "any" }));

  const instructions: Loaded["instructions"] = [];
  const own = holderOf("developer_instructions");
  if (typeof own?.data.developer_instructions === "string") {
    instructions.push({ path: own.path, arrives: "start", text: own.data.developer_instructions });
  }

  const hidden: Loaded["hidden"] = [];
  const chosen = new Map<string, { path: string; spent: number }>();
  for (const { path, prefix, arrives } of found.sort((a, b) => a.prefix.length - b.prefix.length)) {
    const by = chosen.get(prefix)?.path;
    if (by) hidden.push({ path, by, hint: `Move the text of ${by} here, and delete that file.` });
    const file = by ? undefined : scan.open(path);
    if (!file) continue;

    const isAlone = !situation.inRepository && prefix === `${situation.cwd}/`;
    const before = isAlone ? 0 : spentAbove(prefix, chosen);
    const bytes = new TextEncoder().encode(file.raw);
    const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes.subarray(0, Math.max(0, limit - before)));
    const spent = file.raw.trim() ? before + bytes.length : before;
    chosen.set(prefix, { path, spent });

    const isAtStart = arrives === "start" && (situation.inRepository || isAlone || !situation.cwd);
    if (text.trim())
      instructions.push({
        path,
        arrives: isAtStart ? "start" : "later",
        text,
        globs: prefix ? [`${prefix}**`] : undefined,
      });
    // From the root, each folder in which someone might start is checked, but one cut is not repeated below.
    if (spent > limit && spent > before && (isAtStart || (!situation.cwd && before <= limit))) {
      const lost = `${(spent - Math.max(limit, before)).toLocaleString("en")} bytes`;
      const where = isAtStart ? "" : ` when started in ${prefix}`;
      const message = `cuts ${lost} off here${where}: it reads ${limit.toLocaleString("en")} bytes of AGENTS.md files in all`;
      const hint = "Shorten the files, or raise project_doc_max_bytes in .codex/config.toml.";
      scan.warn("truncated", { path, line: text.split("\n").length }, [message, hint]);
    }
  }
  return { instructions, hidden };
}

function spentAbove(prefix: string, chosen: Map<string, { spent: number }>): number {
  if (prefix === "") return 0;
  const parent = prefix.replace(/[^/]*\/$/, "");
  return chosen.get(parent)?.spent ?? spentAbove(parent, chosen);
}
