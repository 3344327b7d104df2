import { isInProject } from "../git/files.ts";
import { type Check, lineCounter, type OptionsOf } from "../run/check.ts";

const SCRIPT = /\.([cm]?[jt]sx?|vue|svelte|astro)$/;

/** Comments and other strings are matched too, so that an import quoted in one is passed over. */
const IMPORT_OR_OTHER_TEXT =
  /\b(?:from|import|(?:import|require)\s*\()\s*["'`](?:\.\/)?((?:\.\.(?:\/|(?=["'`])))+)[^"'`\n]*["'`]|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|\\.|"(?:[^"\\\n]+|\\.)*"?|'(?:[^'\\\n]+|\\.)*'?|`(?:[^`\\]+|\\[\s\S])*`?/g;

export const importDepth = ({ maxDepth }: OptionsOf<"importDepth">): Check => ({
  stages: ["pre-commit"],
  reads: (file) => isInProject(file) && SCRIPT.test(file.path),
  inspectContent({ text, isBinary }) {
    if (isBinary || !text.includes("../..")) return [];
    const lineAt = lineCounter(text);
    return [...text.matchAll(IMPORT_OR_OTHER_TEXT)].flatMap(({ 0: whole, 1: climb = "", index }) => {
      const depth = Math.ceil(climb.length / 3);
      if (depth <= maxDepth) return [];
      const message = `this import climbs ${depth} folders, and the limit is ${maxDepth}`;
      const hint = "Import through a path alias or a package name, or move the code closer.";
      return { line: lineAt(index + whole.length - 1), message, hint };
    });
  },
});
