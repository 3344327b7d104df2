import { readdirSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { outline } from "../../packages/cli/src/program/outline.ts";
import { createProgram } from "../../packages/cli/src/program/run.ts";
import { REPOSITORY } from "../support/project.ts";
import { PACKAGES } from "./registry.ts";

const reportFile = (name) => join(REPOSITORY, "api", `${name}.txt`);

/** The names that each entry exports, and then every declaration that they lead to. */
function report({ name, folder, exports }) {
  const entries = Object.entries(exports).filter(([, { types }]) => types);
  const files = readdirSync(join(folder, "dist"), { recursive: true }).filter((file) => file.endsWith(".d.ts"));
  const program = ts.createProgram(
    files.map((file) => join(folder, "dist", file)),
    { noResolve: true, noLib: true, types: [] },
  );
  const names = entries.map(([entry, { types }]) => {
    const module = program.getTypeChecker().getSymbolAtLocation(program.getSourceFile(join(folder, types)));
    const exported = [...module.exports.keys()].sort();
    return [`${name}${entry.slice(1)} exports:`, ...exported.map((item) => `  ${item}`)].join("\n");
  });
  const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
  const declarations = program
    .getSourceFiles()
    .flatMap((file) =>
      file.statements
        .filter((statement) => !ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement))
        .map((statement) => printer.printNode(ts.EmitHint.Unspecified, statement, file)),
    );
  return `${[...names, ...declarations.sort()].join("\n\n")}\n`;
}

test.each(PACKAGES)("the public API of $name is as reported", async (manifest) => {
  await expect(report(manifest)).toMatchFileSnapshot(reportFile(manifest.shortName));
});

test("the commands and options are as reported", async () => {
  const lines = outline(createProgram("")).flatMap(({ words, operands, options }) => [
    ["bylaw", ...words, ...operands.map(({ usage }) => usage)].join(" "),
    ...options.map(({ usage, choices }) => `  ${usage} ${choices.join("|")}`.trimEnd()),
  ]);
  await expect(`${lines.join("\n")}\n`).toMatchFileSnapshot(reportFile("commands"));
});
