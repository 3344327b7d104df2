import { canonical, type Data, type DataMap, type DataPath, groupBy, valueAt } from "../../data.ts";
import { readServers } from "../../source/read-servers.ts";
import type { ImportedInput, ImportedServer } from "../contract.ts";
import { keys } from "../holdings.ts";
import type { Find } from "../ledger.ts";
import { inSource } from "../source-draft.ts";
import { mergeFields } from "./merge-fields.ts";
import { acceptable, agentsOf, heldFor, type Merging, readAsSource, targetsKey } from "./merging.ts";
import { findSecret } from "./secrets.ts";

type ServerFind = Find<ImportedServer>;

/** Keys of one agent's that switch a server off, narrow it or sign in to it. Another agent would get it without them. */
const LIMITING = /^(disabled|enabled|tools|envFile|o?auth|.*[_a-z]tools|.*helper)$/i;
const isLimiting = ([key, value]: [string, unknown]) =>
  LIMITING.test(key) &&
  !['["*"]', `${key === "enabled"}`, ...(/^(dis|ex)/.test(key) ? ["[]"] : [])].includes(JSON.stringify(value));

export function mergeServers(merging: Merging, found: ServerFind[], inputs: Find<ImportedInput>[]): void {
  const file = merging.draft.configFile("mcp", "mcpServers");
  const resolve = (name: string, server: DataMap, agent: string) =>
    readAsSource(
      merging,
      { path: inSource(file), data: { mcpServers: { [name]: server } }, agent },
      (fields, audience) => readServers(fields, audience).declared[0]?.server,
    );
  const errorIn = ({ item, agent }: ServerFind) =>
    (agent ? [agent] : merging.targets).map((id) => resolve(item.name, item.server, id).error).find(Boolean);

  const declared = merging.draft.valueAt(file, ["mcpServers"]);
  const added: [DataPath, Data][] = [];
  for (const namesakes of groupBy(found, ({ item }) => keys.name("server", item.name)).values()) {
    if (!namesakes.some(merging.isChosen)) continue;
    const finds = acceptable(
      merging,
      namesakes.filter((find) => !merging.ledger.isLeft(find.item.from) && !leaveIfSecret(merging, find)),
      errorIn,
    );
    const [first] = finds;
    if (!first) continue;
    const { name } = first.item;
    const owners = agentsOf(finds);
    const versions = owners.map((agent): [string, DataMap] => [
      agent,
      (finds.find((find) => find.agent === agent) as ServerFind).item.server,
    ]);
    const isOwnVersion = ({ agent, item }: ServerFind) =>
      item.name === name &&
      (!agent || versions.some(([id, server]) => id === agent && canonical(server) === canonical(item.server)));
    // An output would clash with a server of this name that stays, or double it.
    const blocked = agentsOf(namesakes.filter((find) => !finds.includes(find)));
    const held = heldFor(merging, owners, (agent) => {
      const server = resolve(name, new Map(versions).get(agent) ?? {}, agent).value;
      return server ? merging.holdings.holders(keys.server(server)) : new Map();
    });

    if (!finds.every(isOwnVersion) || owners.some((agent) => blocked.includes(agent))) {
      merging.ledger.leave(finds, "the same agent has another server of this name");
    } else if (held) merging.ledger.take(finds, "merged", { into: [held] });
    else if (merging.holdings.holders(keys.name("server", name)).size > 0 || valueAt(declared, [name]) !== undefined) {
      merging.ledger.leave(finds, "the source already has a server of this name");
    } else {
      const isLimited = versions.some(([agent, server]) =>
        Object.entries(valueAt(server, ["native", agent]) ?? {}).some(isLimiting),
      );
      const audience = isLimited ? owners : [...merging.adapters.keys()].filter((agent) => !blocked.includes(agent));
      const server = first.agent
        ? { ...mergeFields(versions), targets: targetsKey(merging, audience) }
        : first.item.server;
      added.push([["mcpServers", name], server]);
      merging.ledger.take(finds, "imported", { into: [inSource(file)] });
      for (const agent of merging.adapters.keys()) {
        const { value } = resolve(name, server, agent);
        if (value) merging.holdings.addServer(value, agent);
      }
    }
  }
  merging.draft.set(file, added);
  mergeInputs(merging, file, inputs, JSON.stringify(added));
}

function leaveIfSecret({ ledger, notices }: Merging, find: ServerFind): boolean {
  const { name, server, from } = find.item;
  const secret = findSecret(name, server);
  if (!secret) return false;
  ledger.leave([find], "it holds a secret");
  notices.push({
    code: "literal-secret",
    level: "warning",
    path: from.path,
    message: `the server "${name}" has a secret in ${secret.place}, so it stays here and is not in the source`,
    hint: `Write \${${secret.variable}} in its place, set that variable in your environment, then run "bylaw import".`,
  });
  return true;
}

/** An input goes with the servers that use it. */
function mergeInputs(merging: Merging, file: string, finds: Find<ImportedInput>[], servers: string): void {
  const { holdings, ledger, draft } = merging;
  const added: [DataPath, Data][] = [];
  for (const [id, group] of groupBy(finds.filter(merging.isChosen), ({ item }) => String(item.input.id))) {
    const isUsed = servers.includes(`\${input:${id}}`);
    if (holdings.holders(keys.input(id)).size > 0 || !isUsed) {
      ledger.leave(group, isUsed ? "the source already has an input of this id" : "no imported server uses it");
      continue;
    }
    added.push([["inputs"], group[0].item.input]);
    ledger.take(group, "imported", { into: [inSource(file)] });
  }
  draft.append(file, added);
}
