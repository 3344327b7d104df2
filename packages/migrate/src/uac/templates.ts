const TAG = /<%(?!%)[\s\S]*?%>/g;
const HELPER = /\b(instruction|skill|agent)(Template)?(Dir)?Path\(\s*(?:(["'`])(.*?)\4|(\)))?/g;

/** The settings that both tools hand to a template under `config`. */
const OTHER_SETTING = /\bconfig\.(?!variables\b|targets\b)\w+/;

const KINDS = { instruction: "rule", skill: "skill", agent: "agent" } as const;

export const isTemplate = (body: string) => /<%[\s\S]*?%>/.test(body);

/** The template with Bylaw's names for the helpers, or else the call that has no counterpart. */
export function translateTemplate(
  body: string,
  has: (kind: string, name: string) => boolean,
): { body: string; obstacle?: string } {
  let obstacle: string | undefined;
  const translateCall = (call: string, helper: keyof typeof KINDS, ...parts: (string | undefined)[]) => {
    const [isSource, isFolder, , name, takesNothing] = parts;
    const kind = KINDS[helper];
    if (isSource && takesNothing) return `".bylaw/${kind}s"`;
    if (isFolder || takesNothing || (name !== undefined && !has(kind, name))) {
      obstacle ??= takesNothing ? call : `${call})`;
    }
    return call.replace(/^\w+/, `${kind}${isSource ? "Source" : ""}Path`);
  };
  const translated = body.replace(TAG, (tag) => {
    const code = tag.replaceAll("config.templatesDir", '".bylaw"').replace(HELPER, translateCall);
    obstacle ??= OTHER_SETTING.exec(code)?.[0] ?? /\binclude(?=\()/.exec(code)?.[0];
    return code;
  });
  return { body: translated, obstacle };
}
