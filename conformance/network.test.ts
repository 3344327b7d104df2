import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { ALL_TARGETS, settings } from "../test/support/project.ts";
import { MOCK_URL } from "./driver/isolation.ts";
import { scenario } from "./scenario.ts";

// The mock is the only server, under two names: 127.0.0.1 and localhost. Its record shows what got through.

const { port } = new URL(MOCK_URL);
const files = (network) => ({ ".bylaw/bylaw.yaml": settings(ALL_TARGETS, `network: { ${network} }\n`) });
const curl = (url, options = "--noproxy ''") => ({ shell: `curl -sS -m 20 ${options} ${url}` });
const reached = ({ others }) => others.map(({ path }) => path).filter((path) => path.startsWith("/net-"));

const STEPS = [
  curl(`${MOCK_URL}/net-get`),
  curl(`${MOCK_URL}/net-post`, "--noproxy '' -d x"),
  curl(`http://localhost:${port}/net-other`),
  curl(`${MOCK_URL}/net-direct`, "--noproxy '*'"),
];

// Over HTTP/2, Codex's refusal sometimes reaches curl as a bare stream error.
const SECURE_POST = curl(`https://127.0.0.1:${port}/net-secure`, "--noproxy '' --http1.1 -d x");

describe.each(["claude", "codex"])("%s", (client) => {
  const hasSandbox = client === "codex" || ["bwrap", "socat"].every((name) => spawnSync("which", [name]).status === 0);

  describe.runIf(hasSandbox || process.env.CI)("with its sandbox", () => {
    const listed = scenario(client, { files: files('allow: [127.0.0.1, "**.a.test", "::1"]'), steps: STEPS });
    const denied = scenario(client, {
      files: files("allow: [127.0.0.1, localhost], deny: [localhost]"),
      steps: STEPS.slice(1, 3),
    });
    const limited = scenario(client, {
      files: files("allow: [127.0.0.1], mode: limited"),
      steps: [...STEPS.slice(0, 2), SECURE_POST],
    });

    test("reaches an allowed host, and neither an unlisted one nor any directly", () => {
      expect(reached(listed)).toEqual(["/net-get", "/net-post"]);
    });

    test("a denial beats an allowance", () => {
      expect(reached(denied)).toEqual(["/net-post"]);
      expect(denied.results[1].output).toMatch(/deny list|explicitly denied/);
    });

    test("limited mode lets no POST through", () => {
      expect(reached(limited)).toEqual(client === "codex" ? ["/net-get"] : []);
      expect(limited.results[2].output).toMatch(client === "codex" ? /method/i : /403/);
    });
  });
});

describe("copilot", () => {
  // With --version, curl connects nowhere, whatever Copilot decides.
  const urls = [
    "http://localhost/a/b",
    "https://localhost",
    "https://x.a.test/",
    "https://a.test/",
    `http://localhost:${port}/`,
  ];
  const outcome = scenario("copilot", {
    files: files('allow: [], deny: [localhost, "*.a.test", "::1"]'),
    steps: urls.map((url) => curl(url, "--version")),
    // Only the interactive client reads the setting.
    args: (root) =>
      JSON.parse(readFileSync(`${root}/.github/copilot/settings.json`, "utf8")).deniedUrls.map(
        (url) => `--deny-url=${url}`,
      ),
  });

  test("refuses a denied host and a wildcard's parent, but only on the schemes' own ports", () => {
    expect(outcome.results.map(({ output }) => output.includes("was denied"))).toEqual([true, true, true, true, false]);
  });
});
