import type { GenerateContext, Guest } from "../adapter.ts";
import { printBlock } from "../formats/blocks.ts";
import type { Notice } from "../notice.ts";
import { isWithin } from "../project/paths.ts";
import type { Target } from "../target.ts";
import type { Placement } from "./place.ts";
import { reviewSkills } from "./shared-files.ts";

/** Tells an adapter, as plain data, what the other targets mean for it. */
export function contextFor(target: Target, placement: Placement, notices: Notice[]): GenerateContext {
  const { id, paths, survey, config } = target;
  const others = placement.fitted.filter((other) => other !== target);

  const guestsOf = (place: string | undefined, namesOf: (guest: Target) => string[]): Guest[] =>
    others.flatMap((other) =>
      (other.paths.alsoReads ?? [])
        .filter(({ path }) => place !== undefined && isWithin(path, place))
        .map((foreign) => ({ ...foreign, target: other.id, names: namesOf(other) })),
    );
  const guests = {
    rules: guestsOf(paths.rules, (guest) => guest.config.rules.map(({ name }) => name)),
    agents: guestsOf(paths.agents, (guest) => guest.config.agents.map(({ name }) => name)),
    hooks: guestsOf(paths.hooks, () => []),
  };
  for (const guest of guests.agents.filter(({ hiddenBy }) => !hiddenBy)) {
    const agent = others.find((other) => other.id === guest.target)?.adapter.name;
    for (const { source } of config.agents.filter(({ name }) => !guest.names.includes(name))) {
      const message = `${agent} also reads ${guest.path}, so it gets this too`;
      notices.push({ code: "not-hidden", level: "info", ...source, target: guest.target, message });
    }
  }

  const sharedInstructions: Record<string, number> = {};
  for (const { path, rule } of placement.sharedRules) {
    const bytes = Buffer.byteLength(`${printBlock(path, rule.source.path, rule.body)}\n\n`);
    sharedInstructions[path] = (sharedInstructions[path] ?? 0) + bytes;
  }

  const ownServers = new Set(config.mcpServers.map(({ name }) => name));
  const sharingServers = others.filter((other) => paths.mcp !== undefined && other.paths.mcp === paths.mcp);
  const serversInFile = new Set(sharingServers.flatMap((other) => other.config.mcpServers.map(({ name }) => name)));
  const ownCopies = placement.skillCopies.filter(({ targets }) => targets.includes(id));
  return {
    paths,
    survey,
    sharedInstructions,
    skillFolders: Object.fromEntries(ownCopies.map(({ skill, folder }) => [skill.name, folder])),
    guests,
    neighbours: others.map((other) => other.paths),
    strays: {
      skills: reviewSkills(target, placement.skillCopies, notices),
      mcpServers: [...serversInFile].filter((name) => !ownServers.has(name)),
    },
  };
}
