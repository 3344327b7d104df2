import { relative, resolve } from "node:path";
import type { Notice } from "@bylaw/core";

const COMMANDS = { error: "error", warning: "warning", info: "notice" };

const encode = (text: string, special: RegExp) => text.replace(special, encodeURIComponent);

/** Workflow commands, which GitHub Actions shows beside the files. Their paths start at the checkout. */
export function formatAnnotations(notices: Notice[], root: string): string {
  const checkout = process.env.GITHUB_WORKSPACE ?? process.cwd();
  const lines = notices.map(({ level, code, path, line, column, message, hint }) => {
    const file = path && relative(checkout, resolve(root, path)).replaceAll("\\", "/");
    const properties = Object.entries({ file, line, col: column, title: `Bylaw: ${code}` }).flatMap(([name, value]) =>
      value ? `${name}=${encode(String(value), /[%\r\n:,]/g)}` : [],
    );
    return `::${COMMANDS[level]} ${properties.join(",")}::${encode(hint ? `${message}\n${hint}` : message, /[%\r\n]/g)}`;
  });
  return lines.join("\n");
}
