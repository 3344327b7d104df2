import { text } from "node:stream/consumers";
import { expect, test, vi } from "vitest";
import { startIsolated } from "./driver/isolation.ts";
import { requireIsolation } from "./scenario.ts";

requireIsolation();

test("a client has only loopback, and nothing of the caller's environment", async () => {
  vi.stubEnv("CALLERS_KEY", "private");
  const script = "console.log(JSON.stringify([Object.keys(os.networkInterfaces()), Object.keys(process.env).sort()]))";
  const child = startIsolated([process.execPath, "-e", script], { cwd: "/", env: {}, socket: "unused", seconds: 60 });
  expect(JSON.parse(await text(child.stdout))).toEqual([["lo"], ["LANG", "PATH", "TERM"]]);
});
