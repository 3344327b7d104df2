import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { REPOSITORY } from "../support/project.ts";
import { TABLES } from "./tables.ts";

test('the generated tables are current; if not, run "npm run docs:generate"', async () => {
  const path = join(REPOSITORY, "docs/reference.md");
  let page = readFileSync(path, "utf8");
  for (const [id, make] of Object.entries(TABLES)) {
    const [start, end] = ["START", "END"].map((edge) => `<!-- GENERATED:${edge}:${id} -->`);
    const [before, rest] = page.split(start);
    page = `${before}${start}\n\n${await make()}\n\n${rest.slice(rest.indexOf(end))}`;
  }
  await expect(page).toMatchFileSnapshot(path);
});
