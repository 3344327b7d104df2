import { type Generated, type NormalizedConfig, type Notice, pathFor, tomlFile } from "@bylaw/core";
import type { Context } from "./paths.ts";

/** `!{…}` would run a command, and `@{…}` put in a file. There is no escape for either. */
export const INJECTION = /([!@])\{/g;

export function commands(config: NormalizedConfig, { paths }: Context): Generated {
  const notices: Notice[] = [];
  const files = config.commands.map(({ name, description, native, source, body }) => {
    const text = body.replace(INJECTION, "$1 {");
    if (text !== body && !native.prompt) {
      const message = "Gemini CLI would act on !{…} or @{…}, so it gets a space before the brace";
      notices.push({ code: "text-respelt", level: "info", ...source, message });
    }
    const prompt = `${text.replaceAll("$ARGUMENTS", "{{args}}")}\n`;
    const content = tomlFile(source.path, { description, prompt, ...native });
    return { kind: "file", type: "commands", path: pathFor(paths.commands, name), content } as const;
  });
  return { files, notices };
}
