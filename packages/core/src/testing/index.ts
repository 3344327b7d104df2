import type { Adapter } from "../adapter.ts";
import { checkBasics } from "./check-basics.ts";
import { checkCapabilities } from "./check-capabilities.ts";
import { checkText } from "./check-text.ts";
import { Trial } from "./trial.ts";

export interface ContractTest {
  name: string;
  /** Rejects if the adapter fails the test. */
  run(): Promise<void>;
}

/**
 * What every adapter must pass, for any test runner. The tests work in temporary folders, which they remove.
 *
 *     for (const { name, run } of contractTests(adapter)) test(name, run);
 */
export function contractTests(adapter: Adapter): ContractTest[] {
  const checks = { ...checkBasics(adapter), ...checkCapabilities(adapter), ...checkText(adapter) };
  return Object.entries(checks).map(([name, check]) => ({
    name,
    async run() {
      const trial = new Trial(adapter);
      await check(trial).finally(() => trial.discard());
    },
  }));
}
