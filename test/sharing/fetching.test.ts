import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { packZip } from "../../packages/sources/dist/index.js";
import {
  createBaseline,
  createPreset,
  errorsOf,
  follower,
  generate,
  isExecutable,
  PRESET,
  SCRIPT,
} from "./baseline.ts";

async function serve(handler) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** The CLI, without blocking the server in this process. */
async function bylaw(project, args) {
  const child = project.start(args);
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { status, stdout, stderr };
}

const tar = ({ root }, ...args) => execFileSync("tar", ["-czf", "-", ...args], { cwd: root, stdio: "pipe" });
const zip = (files) =>
  packZip(
    new Map(Object.entries(files).map(([path, content]) => [path, { bytes: Buffer.from(content), executable: false }])),
  );

/** The packer refuses a bad name, so it is put in afterwards. */
async function zipWithName(name) {
  const stand = "x".repeat(name.length);
  const bytes = await zip({ "rules/a.md": "A.", [stand]: "Bad." });
  return Buffer.from(bytes.toString("latin1").replaceAll(stand, name), "latin1");
}

function expectPreset(project) {
  expect(project.read("AGENTS.md")).toContain("Use tabs.");
  expect(readFileSync(project.at(".claude/skills/deploy/café.png"))).toEqual(PRESET["skills/deploy/café.png"]);
  expect(isExecutable(project.at(`.claude/${SCRIPT}`))).toBe(true);
  expect(isExecutable(project.at(".claude/skills/deploy/café.png"))).toBe(false);
  return Object.values(project.json(".bylaw/lock.json").sources)[0];
}

test("git, a zip, a tarball and a download give one hash, and keep bytes and executable bits", async () => {
  const baseline = createBaseline(PRESET);
  baseline.git("archive", "--prefix=acme-main/", "--output=../acme.zip", "HEAD");
  const zipped = readFileSync(baseline.at("../acme.zip"));
  const url = await serve((_, response) => response.end(zipped));
  const hashes = new Set();
  for (const [entry, files] of [
    [baseline.url],
    ["vendor/acme.zip", { "vendor/acme.zip": zipped }],
    ["acme.tgz", { "acme.tgz": tar(baseline, ".") }],
    [`${url}/acme.zip`],
  ]) {
    const project = follower(entry, files);
    await generate(project, { consent: true });
    await generate(project.remove(".claude", "vendor", "acme.tgz"));
    hashes.add(expectPreset(project).hash);
  }
  expect(hashes.size).toBe(1);
});

test("an npm package is pinned by version, and none of its scripts run", async () => {
  const versions = {};
  const tarballs = {};
  const registry = await serve(({ url }, response) => {
    const packument = { name: "@acme/rules", "dist-tags": { latest: Object.keys(versions).at(-1) }, versions };
    response.end(tarballs[url] ?? JSON.stringify(packument));
  });
  const project = follower("npm:@acme/rules@^1", { ".npmrc": `@acme:registry=${registry}/\n` });
  project.write({ "../home/.npmrc": `registry=${registry}/\n` });
  const publish = (version, files) => {
    const scripts = Object.fromEntries(
      ["prepare", "prepack", "install"].map((name) => [name, `touch ${project.at("ran")}`]),
    );
    const manifest = { name: "@acme/rules", version, scripts };
    tarballs[`/${version}.tgz`] = tar(
      createPreset({ ...files, "package.json": JSON.stringify(manifest) }, "package"),
      "-C",
      "..",
      "package",
    );
    versions[version] = { ...manifest, dist: { tarball: `${registry}/${version}.tgz` } };
  };
  publish("1.0.0", PRESET);
  expect(await bylaw(project, "generate --trust")).toMatchObject({ status: 0 });
  publish("1.1.0", { ...PRESET, "rules/style.md": "Use spaces." });
  expect(await bylaw(project.remove(".bylaw/local", ".claude"), "generate")).toMatchObject({ status: 0 });
  expect(expectPreset(project).version).toBe("1.0.0");
  expect(await bylaw(project, "update --check")).toMatchObject({ status: 1, stdout: expect.stringContaining("1.1.0") });
  expect(project.exists("ran")).toBe(false);
});

test("a link within a source is read as what it leads to, and one that leaves is refused", async () => {
  const baseline = createBaseline({
    "docs/style.md": "Use tabs.",
    "shared/SKILL.md": PRESET["skills/deploy/SKILL.md"],
  });
  baseline
    .link("rules/style.md", "../docs/style.md")
    .link("skills/deploy", "../shared")
    .link("docs/unread", "/x")
    .commit();
  const project = follower(baseline.url);
  await generate(project);
  expect(Object.keys(project.outputs())).toEqual(
    expect.arrayContaining([".claude/rules/style.md", ".claude/skills/deploy/SKILL.md"]),
  );

  baseline.remove("docs/unread").write({ "../outside.md": "Outside." });
  for (const destination of [
    "../../outside.md",
    baseline.at("../outside.md"),
    "../.git/config",
    "bad.md",
    ".",
    "gone.md",
  ]) {
    baseline.remove("rules/bad.md").link("rules/bad.md", destination).commit();
    baseline.git("archive", "--output=../a.zip", "HEAD");
    const archives = { "a.zip": readFileSync(baseline.at("../a.zip")), "a.tgz": tar(baseline, "--exclude=.git", ".") };
    for (const entry of [baseline.url, "a.zip", "a.tgz"]) {
      expect(await errorsOf(follower(entry, archives)), `${destination} in ${entry}`).toMatchObject([
        { code: "unsafe-source" },
      ]);
    }
  }
});

test("an archive with a bad path, past a limit or damaged is refused, and nothing is written", async () => {
  const sound = await zip({ "rules/a.md": "A. ".repeat(100) });
  const claiming = (size) => {
    const bytes = Buffer.from(sound);
    bytes.writeUInt32LE(size, bytes.indexOf("PK\x01\x02") + 24);
    return bytes;
  };
  const mebibyte = gzipSync(Buffer.alloc(2 ** 20));
  const names = ["../up.md", "rules/../../up.md", "/top.md", "..\\up.md", "C:/top.md"];
  for (const [bytes, code] of [
    ...(await Promise.all(names.map(async (name) => [await zipWithName(name), "unsafe-source"]))),
    [tar(createPreset(), "--absolute-names", "../baseline/rules/style.md"), "unsafe-source"],
    [await zip({ "rules/a.md": "A.", "rules/A.md": "A." }), "unsafe-source"],
    [claiming(257 * 2 ** 20), "limit-exceeded"],
    [Buffer.concat(Array(257).fill(mebibyte)), "limit-exceeded"],
    [claiming(1), "invalid-source"],
    [sound.subarray(0, -30), "invalid-source"],
    [tar(createPreset(), ".").subarray(0, 99), "invalid-source"],
    [Buffer.from("<html>Sign in</html>"), "invalid-source"],
  ]) {
    const project = follower("a.zip", { "a.zip": bytes });
    expect(await errorsOf(project)).toMatchObject([{ code, message: expect.stringContaining("a.zip") }]);
    expect(project.exists(".bylaw/local")).toBe(false);
  }
});

test("a fetched preset cannot read this machine's repositories", async () => {
  const bytes = await zip({ "bylaw.yaml": `extends: ["${createBaseline(PRESET).url}"]` });
  const url = await serve((_, response) => response.end(bytes));
  expect(await errorsOf(follower(`${url}/a.zip`))).toMatchObject([{ code: "unsafe-source" }]);
});

test("a silent server shows progress, and then times out", async () => {
  const url = await serve(() => {});
  const runs = [`${url}/rules.git`, `${url}/rules.zip`, "npm:rules"].map(async (entry) => {
    const project = follower(entry, { ".npmrc": `registry=${url}/\n` });
    project.env.BYLAW_FETCH_TIMEOUT = "1.5";
    const { status, stderr } = await bylaw(project, "generate");
    expect(stderr).toContain(`Fetching ${entry} (`);
    expect(stderr).toContain(`cannot fetch ${entry}: timed out`);
    expect(status).toBe(1);
  });
  await Promise.all(runs);
});
