import { hash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const TEMPLATES = fileURLToPath(new URL("../templates", import.meta.url));
const RECORD = fileURLToPath(new URL("../versions.txt", import.meta.url));

/** The version of each template, and a hash of all its files, by an id such as `hooks/audit-log`. */
function measure() {
  const paths = readdirSync(TEMPLATES, { recursive: true })
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => statSync(join(TEMPLATES, path)).isFile())
    .sort();
  const texts = new Map();
  for (const path of paths) {
    const [id] = /^\w+\/[\w-]+/.exec(path);
    texts.set(id, `${texts.get(id) ?? ""}${path}\n${readFileSync(join(TEMPLATES, path), "utf8")}`);
  }
  return [...texts].map(([id, text]) => ({
    id,
    version: Number(/^(?:# )?version: (\d+)$/m.exec(text)?.[1]),
    digest: hash("sha256", text).slice(0, 16),
  }));
}

// After raising a version, record it: vitest run packages/catalog --update
test("a template does not change without a higher version", async () => {
  const lines = existsSync(RECORD) ? readFileSync(RECORD, "utf8").trim().split("\n") : [];
  const recorded = new Map(lines.map((line) => line.split(" ")).map(([id, ...rest]) => [id, rest]));
  const templates = measure();

  const unraised = templates.filter(({ id, version, digest }) => {
    const [recordedVersion = 0, recordedDigest] = recorded.get(id) ?? [];
    return digest !== recordedDigest && !(version > Number(recordedVersion));
  });

  expect(
    unraised.map(({ id }) => id),
    "Raise the version of these",
  ).toEqual([]);
  await expect(templates.map(({ id, version, digest }) => `${id} ${version} ${digest}\n`).join("")).toMatchFileSnapshot(
    RECORD,
  );
});
