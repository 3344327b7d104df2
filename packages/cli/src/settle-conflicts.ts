import { type Conflict, type Plan, plan } from "@bylaw/core";
import { adoptionOf, formatAdopted, obstacleToAdopting } from "./commands/adopt.ts";
import type { openSource } from "./open-source.ts";
import { chooseResolutions } from "./prompts.ts";

/** Asks about each conflict, and plans again with the answers. */
export async function settleConflicts(
  { source, rendering, selection }: Awaited<ReturnType<typeof openSource>>,
  conflicts: Conflict[],
): Promise<Plan> {
  const isPartial = Boolean(selection.targets ?? selection.types);
  const choices = await chooseResolutions(conflicts, "the generated version", async (conflict) =>
    isPartial
      ? "cannot adopt under --target or --type, since that writes every agent's files"
      : obstacleToAdopting(source, conflict),
  );
  const shown = new Map(conflicts.map(({ label, currentContent }) => [label, currentContent]));
  const resolve = ({ label, currentContent }: Conflict) => {
    // A choice holds only for the text that the person saw.
    const choice = shown.get(label) === currentContent ? choices.get(label) : undefined;
    return choice === "adopt" ? undefined : choice;
  };
  const labels = [...choices].flatMap(([label, choice]) => (choice === "adopt" ? label : []));
  const adoption = labels.length > 0 ? await adoptionOf(source, { labels, resolve }) : undefined;
  if (adoption?.plan) process.stderr.write(`\n${formatAdopted(adoption.adopted).join("\n")}\n\n`);
  return adoption?.plan ?? plan(rendering, { ...selection, resolve });
}
