import type { NetworkPolicy } from "../network/network-policy.ts";
import { collectErrors, fail, type Notice } from "../notice.ts";
import type { FileDenial, Guard, Policy, PolicyRules } from "../policy.ts";
import { SOURCE_FOLDER } from "../project/layout.ts";
import { isWithin, parentOf } from "../project/paths.ts";
import { normalizeGlobs } from "./globs.ts";
import type { Fields } from "./parse-yaml.ts";
import { readSettings, variablesAt, variablesOf } from "./read-settings.ts";
import type { SourceFile, SourceReader } from "./source-reader.ts";

/** The policy of every layer. Unlike other things, it adds up: no layer hides another's. */
export interface PolicySource {
  /** By path within a layer. The weakest layer comes first, since the last `host_executable` wins. */
  ruleFiles: [string, PolicyRules][];
  denials: FileDenial[];
  /** With whether a layer has a say in it. */
  network?: { policy: NetworkPolicy; isInherited: boolean };
}

export function readPolicySource(
  reader: SourceReader,
  files: SourceFile[],
  settingsFiles: Fields[],
  guard: Guard | undefined,
): PolicySource {
  const { notices } = reader;
  const ruleFiles = files.flatMap((file): PolicySource["ruleFiles"] => {
    const rules = collectErrors(notices, () => readRules(reader, file, guard));
    return rules ? [[file.pathInLayer, rules]] : [];
  });
  for (const notice of guard?.review(joinRules(ruleFiles.map(([, rules]) => rules))) ?? []) notices.push(notice);
  const variables = variablesOf(settingsFiles);
  const denials = settingsFiles.flatMap((file) => {
    if (!file.data.files) return [];
    // A later layer's variables can add to a denial, but not take its place.
    const both = [variablesAt(settingsFiles, file), variables].flatMap((values) =>
      readDenials({ ...file, data: { files: file.data.files, variables: values } }, notices),
    );
    return [...new Map(both.map((denial) => [`${denial.access} ${denial.glob}`, denial])).values()];
  });
  return { ruleFiles, denials };
}

function readRules(reader: SourceReader, file: SourceFile, guard: Guard | undefined): PolicyRules {
  const { path } = file;
  const hint = 'Install @bylaw/guard, and pass it to load as "guard".';
  if (!guard) fail({ code: "no-guard", path, message: "a policy cannot be read without the guard", hint });
  const { rules, notices } = guard.readRules({ path, text: reader.readText(file) });
  for (const notice of notices) reader.notices.push(notice);
  return rules;
}

function readDenials(file: Fields, notices: Notice[]): FileDenial[] {
  // The settings as a whole have been checked already.
  const { files } = readSettings([file], { target: "default", knownTargets: [], notices: [] });
  return (["unreadable", "readonly"] as const).flatMap((access) =>
    (files?.[access] ?? []).flatMap((written, index) => {
      const source = file.locate(["files", access, index]);
      const globs = collectErrors(notices, () => normalizeGlobs([written], () => source)) ?? [];
      if (!globs.some((glob) => glob.startsWith("!"))) return globs.map((glob) => ({ access, glob, source }));
      const [message, hint] = ["a denial cannot have an exception", "Name the files to deny, as in .env.{local,prod}."];
      notices.push({ code: "invalid-glob", level: "error", ...source, message, hint });
      return [];
    }),
  );
}

/** A layer may itself lie in `.bylaw/`. */
const isOwn = (path: string) => isWithin(`${SOURCE_FOLDER}/policy`, path) || parentOf(path) === SOURCE_FOLDER;

/** A project may leave out its own policy, and what a layer allows, but never what a layer denies. */
export function policyFor(
  { ruleFiles, denials, network }: PolicySource,
  isWanted: (pathInLayer: string) => boolean,
): Policy {
  const isInherited = ({ source }: Pick<FileDenial, "source">) => !isOwn(source.path);
  const kept = ruleFiles.map(([path, rules]) => (isWanted(path) ? rules : restrictionsOf(rules, isInherited)));
  const files = denials.filter((denial) => isWanted("bylaw.yaml") || isInherited(denial));
  const hasNetwork = network && (isWanted("bylaw.yaml") || network.isInherited);
  return { ...joinRules(kept), files, ...(hasNetwork && { network: network.policy }) };
}

/** One person's policy, with whatever the team's denies. */
export function atLeast(team: Policy, own: Policy, ownNetwork: NetworkPolicy | undefined): Policy {
  const sources = new Set([...own.commands, ...own.networkRules, ...own.files].map(({ source }) => source.path));
  const isMissing = ({ source }: Pick<FileDenial, "source">) => !sources.has(source.path);
  const hasSame = ({ glob, access }: FileDenial) => own.files.some((it) => it.glob === glob && it.access === access);
  const files = [...team.files.filter((denial) => !hasSame(denial)), ...own.files];
  return {
    ...joinRules([restrictionsOf(team, isMissing), own]),
    files,
    ...((team.network || own.network) && { network: ownNetwork }),
  };
}

function restrictionsOf(rules: PolicyRules, isKept: (rule: Pick<FileDenial, "source">) => boolean): PolicyRules {
  return {
    commands: rules.commands.filter((rule) => rule.decision !== "allow" && isKept(rule)),
    hostExecutables: [],
    networkRules: rules.networkRules.filter((rule) => rule.decision !== "allow" && isKept(rule)),
  };
}

function joinRules(all: PolicyRules[]): PolicyRules {
  return {
    commands: all.flatMap(({ commands }) => commands),
    hostExecutables: all.flatMap(({ hostExecutables }) => hostExecutables),
    networkRules: all.flatMap(({ networkRules }) => networkRules),
  };
}
