import { posix, win32 } from "node:path";
import { executableName } from "./check-command.ts";
import { type Examples, readExamples } from "./examples.ts";
import {
  alternatives,
  type Decision,
  type Definitions,
  type NetworkRule,
  type Pattern,
  type Position,
  type PrefixRule,
} from "./policy.ts";
import { spendSteps } from "./starlark/budget.ts";
import { Fault, suggest } from "./starlark/fault.ts";
import { builtin } from "./starlark/signature.ts";
import { asBool, asList, asString, type Callable, type Value, wrongType } from "./starlark/values.ts";

const DECISIONS: Decision[] = ["allow", "prompt", "forbidden"];
const PROTOCOLS: NetworkRule["protocol"][] = ["http", "https", "socks5_tcp", "socks5_udp"];
const NEAR_DECISIONS = new Map([
  ...["deny", "forbid", "block"].map((word) => [word, "forbidden"] as const),
  ["ask", "prompt"],
]);

/** The three functions that a `.rules` file can call. They add to `definitions` and `examples`. */
export function ruleFunctions(
  definitions: Definitions,
  examples: Examples[],
  caller: () => { offset: number; position: Position },
): Callable[] {
  return [
    builtin(
      "prefix_rule(pattern, decision?, match?, not_match?, justification?, canonical_matching?)",
      (pattern, decision = "allow", match = [], notMatch = [], justification, ignoreCase = false) => {
        const { offset, position } = caller();
        const rule: PrefixRule = {
          pattern: readPattern(pattern),
          decision: readDecision(decision),
          ...readJustification(justification),
          ...(asBool(ignoreCase, '"canonical_matching"') && { ignoreCase: true }),
          position,
        };
        const own = {
          rule,
          offset,
          match: readExamples(match, "match"),
          notMatch: readExamples(notMatch, "not_match"),
        };
        spendSteps(own.match.flat().length + own.notMatch.flat().length);
        if (own.match.length + own.notMatch.length > 0) examples.push(own);
        definitions.rules.push(rule);
        return null;
      },
    ),
    builtin("network_rule(host, protocol, decision, justification?)", (host, protocol, decision, justification) => {
      definitions.networkRules.push({
        host: readHost(asString(host, '"host"')),
        protocol: readProtocol(asString(protocol, '"protocol"')),
        decision: decision === "deny" ? "forbidden" : readDecision(decision),
        ...readJustification(justification),
        position: caller().position,
      });
      return null;
    }),
    builtin("host_executable(name, paths)", (name, paths) => {
      definitions.hostExecutables.push({
        ...readExecutable(asString(name, '"name"'), paths),
        position: caller().position,
      });
      return null;
    }),
  ];
}

function readPattern(value: Value): Pattern {
  const pattern = asList(value, '"pattern"').map((element) => {
    if (typeof element === "string") return asString(element);
    if (!Array.isArray(element)) throw wrongType("a pattern element", "a string or a list of strings", element);
    if (element.length === 0) throw new Fault("pattern alternatives cannot be empty", "List at least one word.");
    const words = element.map((word) => asString(word, "a pattern alternative"));
    return words.length === 1 ? (words[0] as string) : words;
  });
  if (pattern.length === 0)
    throw new Fault("pattern cannot be empty", 'List the first words, such as ["git", "push"].');
  spendSteps(pattern.flatMap((element) => alternatives(element)).length);
  return pattern;
}

function readDecision(value: Value): Decision {
  const word = asString(value, '"decision"');
  const decision = DECISIONS.find((known) => known === word);
  if (decision) return decision;
  throw new Fault(`invalid decision: ${word}`, suggest(NEAR_DECISIONS.get(word) ?? word.toLowerCase(), DECISIONS));
}

function readJustification(value: Value | undefined): { justification?: string } {
  if (value === undefined) return {};
  const justification = asString(value, '"justification"');
  if (/\P{White_Space}/u.test(justification)) return { justification };
  throw new Fault("justification cannot be empty", "Say why, or leave the argument out.");
}

function readProtocol(word: string): NetworkRule["protocol"] {
  const protocol =
    word === "https_connect" || word === "http-connect" ? "https" : PROTOCOLS.find((known) => known === word);
  if (!protocol) throw new Fault(`invalid protocol: ${word}`, suggest(word, PROTOCOLS));
  return protocol;
}

function readHost(written: string): string {
  const text = written.trim();
  const address = text.startsWith("[")
    ? text.match(/^\[([^\]]*)\](?::\d+)?$/)?.[1]
    : text.replace(/^([^:]+):\d+$/, "$1");
  const host = address
    ?.replace(/(?<!\.)\.+$/, "")
    .trim()
    .toLowerCase();
  if (!host || /[/?#\s]/.test(host)) {
    throw new Fault(`invalid host: ${written}`, "Give a host name or an IP address, without scheme or path.");
  }
  if (host.includes("*")) throw new Fault("wildcards are not allowed in a host", "Write one rule for each host.");
  return host;
}

function readExecutable(written: string, list: Value): { name: string; paths: string[] } {
  if (/^\.{0,2}$|\//.test(written)) {
    throw new Fault(`host_executable name must be a bare executable name: ${written}`, 'Put paths under "paths".');
  }
  const name = executableName(written);
  const paths = asList(list, '"paths"').map((item) => {
    spendSteps();
    const path = asString(item, "a path");
    const system = process.platform === "win32" ? win32 : posix;
    if (!system.isAbsolute(path))
      throw new Fault(`host_executable paths must be absolute: ${path}`, "Give the full path.");
    if (executableName(system.normalize(path)) !== name) {
      throw new Fault(`host_executable path ${path} must have basename ${written}`, "Correct the path or the name.");
    }
    return path;
  });
  return { name, paths };
}
