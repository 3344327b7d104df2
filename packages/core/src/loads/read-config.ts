import { findNodeAtLocation, type Node, parseTree } from "jsonc-parser";
import { secretsInConfig } from "../audit/secrets.ts";
import { type DataMap, type DataPath, isMap } from "../data.ts";
import { jsonEditor } from "../formats/json-editor.ts";
import { tomlEditor } from "../formats/toml-editor.ts";
import { nestsTooDeeply } from "../limits.ts";
import { collectErrors, type Notice, type Position } from "../notice.ts";
import { lineAt, lineFinder } from "../project/text.ts";
import type { Session } from "./session.ts";

export interface ConfigFile {
  path: string;
  data: DataMap;
  locate(at: DataPath): Position;
}

/** What the client's JSON parser puts up with. */
export interface ConfigSyntax {
  comments?: boolean;
  byteOrderMark?: boolean;
}

const STRING_OR_EXTRA = /"(?:[^"\\]|\\.)*"|(\/[/*]|,(?=\s*[\]}]))/g;

export function readConfig(session: Session, path: string, syntax: ConfigSyntax): ConfigFile | undefined {
  const file = session.open(path);
  if (!file) return undefined;
  const { text, raw, isUtf16 } = file;
  const isToml = path.endsWith(".toml");
  const errors: Notice[] = [];
  const data = collectErrors(errors, () => (isToml ? tomlEditor : jsonEditor).parse(text, path));
  const isUsable = isMap(data) && !nestsTooDeeply(data);
  const config = isUsable ? { path, data, locate: (isToml ? tomlLocator : jsonLocator)(text, path) } : undefined;
  session.notices.push(...secretsInConfig(text, path, config));

  const refuse = (line: number | undefined, reason: string, hint: string) =>
    void session.warn("ignored-settings", { path, line: line ?? 1 }, [`cannot use this file: ${reason}`, hint]);
  if (!config) return refuse(errors[0]?.line, errors[0]?.message ?? "it is not a map of keys", "Mend its syntax.");
  if (isUtf16) return refuse(1, "it is saved as UTF-16", "Save it as UTF-8.");
  if (isToml) return config;
  if (!syntax.byteOrderMark && raw.startsWith("\uFEFF")) {
    return refuse(1, "it starts with a byte order mark", "Save it as UTF-8 without one.");
  }
  const extra = syntax.comments ? undefined : [...text.matchAll(STRING_OR_EXTRA)].find(([, found]) => found);
  return extra
    ? refuse(lineAt(text, extra.index), "it has a comment or a trailing comma", "Make it plain JSON.")
    : config;
}

function jsonLocator(text: string, path: string): ConfigFile["locate"] {
  let tree: Node | undefined;
  const lineOf = lineFinder(text);
  return (at) => {
    tree ??= parseTree(text, [], { allowTrailingComma: true });
    return { path, line: lineOf((tree && findNodeAtLocation(tree, [...at]))?.offset ?? 0) };
  };
}

/** Keys are found in their order, which is right for tables, dotted keys and inline tables alike. */
function tomlLocator(text: string, path: string): ConfigFile["locate"] {
  const bare = text.replace(/^[ \t]*#.*/gm, (comment) => " ".repeat(comment.length));
  return (at) => {
    const keys = at.filter((step) => typeof step === "string");
    return {
      path,
      line: lineAt(
        text,
        keys.reduce((from, key) => Math.max(from, bare.indexOf(key, from)), 0),
      ),
    };
  };
}
