import { spawnSync } from "node:child_process";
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

describe.each(["claude", "codex"])("%s", (client) => {
  const hasSandbox = client === "codex" || ["bwrap", "socat"].every((name) => spawnSync("which", [name]).status === 0);

  describe.runIf(hasSandbox || process.env.CI)("with its sandbox", () => {
    const listed = scenario(client, { files: files('allow: [127.0.0.1, "**.a.test", "::1"]'), steps: STEPS });
    const denied = scenario(client, { files: files("allow: [127.0.0.1, localhost], deny: [127.0.0.1]"), steps: STEPS });
    const limited = scenario(client, { files: files("allow: [127.0.0.1], mode: limited"), steps: STEPS.slice(0, 2) });

    test("reaches an allowed host, and neither an unlisted one nor any directly", () => {
      expect(reached(listed)).toEqual(["/net-get", "/net-post"]);
    });

    test("a denial beats an allowance", () => {
      expect(reached(denied)).toEqual(["/net-other"]);
    });

    test("limited mode lets no POST through", () => {
      expect(reached(limited)).toEqual(client === "codex" ? ["/net-get"] : []);
    });
  });
});
