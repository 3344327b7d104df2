import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const TIMEOUTS = { testTimeout: 120_000, hookTimeout: 600_000 };

export default defineConfig({
  test: {
    // Most tests wait for other programs, so the usual one worker fewer than there are cores would leave one idle.
    maxWorkers: availableParallelism() + 1,
    projects: [
      {
        test: {
          name: "tests",
          include: ["packages/*/src/**/*.test.ts", "test/**/*.test.ts"],
          exclude: ["test/install/**", "test/release/**"],
          ...TIMEOUTS,
        },
      },
      { test: { name: "conformance", include: ["conformance/**/*.test.ts"], ...TIMEOUTS } },
      { test: { name: "release", include: ["test/release/**/*.test.ts"], ...TIMEOUTS } },
      { test: { name: "install", include: ["test/install/**/*.test.ts"], testTimeout: 600_000 } },
    ],
  },
});
