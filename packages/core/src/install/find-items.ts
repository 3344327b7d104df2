import { posix } from "node:path";
import { compareText, type DataMap, type DataPath, isMap } from "../data.ts";
import { collectErrors } from "../notice.ts";
import type { RemoteLayer } from "../remote.ts";
import { indexSource } from "../source/index-source.ts";
import { listFiles } from "../source/list-files.ts";
import { readMarkdown } from "../source/read-artifact.ts";
import { readConfigFile } from "../source/read-config-file.ts";
import type { SourceFile, SourceReader } from "../source/source-reader.ts";
import { FOLDERS, type Kind, type Named } from "./kinds.ts";
import { readStamp, type Stamp } from "./stamp.ts";

/** What `add`, `list`, `remove` and `update` handle as one thing. */
export interface Item extends Named, Stamp {
  description?: string;
  main: SourceFile;
  /** A skill's other files, or the scripts that are named after a hook or a server. */
  companions: SourceFile[];
  /** Where a server stands in a file that is not its own. */
  entry?: DataPath;
}

/** The items of one folder in source format. One that has errors is still found, and the reader gets the errors. */
export function findItems(
  reader: SourceReader,
  folder: string,
  remote?: RemoteLayer,
): { items: Item[]; files: SourceFile[] } {
  const [files = []] = listFiles(reader, [{ folder, remote }]);
  const index = indexSource([files], reader.notices);
  const tolerantly = <T>(read: () => T) => collectErrors(reader.notices, read);
  const textOf = (file: SourceFile) => tolerantly(() => reader.readText(file)) ?? "";
  const dataOf = (file: SourceFile) => tolerantly(() => readConfigFile(reader, file).data) ?? {};
  const item = (kind: Kind, name: string, main: SourceFile, description: unknown, companions: SourceFile[] = []) => ({
    ...{ kind, name, main, companions, ...readStamp(textOf(main), main.pathInLayer) },
    description: typeof description === "string" ? description.trim() : undefined,
  });

  const configs = new Set([...index.hooks.flat(), ...index.mcp.flat()]);
  const scriptsOf = ({ pathInLayer }: SourceFile) => {
    const stem = pathInLayer.includes("/") ? pathInLayer.replace(/\.\w+$/, "") : undefined;
    const isNamedSo = (path: string) => path.startsWith(`${stem}/`) || path.replace(/\.\w+$/, "") === stem;
    return files.filter((file) => stem && !configs.has(file) && isNamedSo(file.pathInLayer));
  };

  const artifacts = (["rule", "skill", "agent", "command"] as const).flatMap((kind) =>
    index[FOLDERS[kind]].map(({ name, file, companions }) => {
      const markdown = tolerantly(() => readMarkdown(reader, file, {}));
      const title = markdown && /^#+ (.+)/.exec(markdown.body)?.[1];
      return item(kind, name, file, markdown?.header.data.description ?? title, companions);
    }),
  );
  const hooks = index.hooks.flat().map((file) => {
    const described = Object.values(Object(dataOf(file).hooks))
      .flat()
      .filter(isMap)
      .find(({ description }) => description);
    return item("hook", stemOf(file), file, described?.description, scriptsOf(file));
  });
  const policies = index.policy.map((file) =>
    item("policy", stemOf(file), file, /^# (?!version:|managedBy:)(.+)/m.exec(textOf(file))?.[1]),
  );
  const servers = index.mcp.flat().flatMap((file): Item[] => {
    const found = serversIn(dataOf(file));
    const isOwnFile = found.length <= 1 && found.every(({ name }) => [stemOf(file), "{{name}}"].includes(name));
    if (isOwnFile && posix.dirname(file.pathInLayer) === "mcp")
      return [item("mcp", stemOf(file), file, found[0]?.description, scriptsOf(file))];
    return found.map(({ name, description, entry }) => ({ ...item("mcp", name, file, description), entry }));
  });

  const order = Object.keys(FOLDERS);
  const items = [...artifacts, ...hooks, ...policies, ...servers];
  items.sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind) || compareText(a.name, b.name));
  return { items, files };
}

/** `hooks/lint.yaml` is `lint`, and `hooks.yaml` is `hooks`. */
const stemOf = ({ pathInLayer }: SourceFile) => pathInLayer.replace(/^\w+\/|\.\w+$/g, "");

function serversIn(data: DataMap) {
  return ["mcpServers", "servers"].flatMap((key) =>
    Object.entries(isMap(data[key]) ? data[key] : {}).map(([name, server]) => ({
      name,
      description: isMap(server) ? server.description : undefined,
      entry: [key, name],
    })),
  );
}
