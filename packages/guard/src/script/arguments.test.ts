import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeArgument, encodeArgument } from "./arguments.ts";

test("any text comes back whole, and holds nothing that a shell would expand", () => {
  const text = fc.oneof(fc.string({ unit: "binary" }), fc.string({ unit: fc.constantFrom(...'~7e2 "$`%!\\\n') }));
  const property = fc.property(text, (given) => {
    const quoted = encodeArgument(given).slice(1, -1);
    expect(quoted).not.toMatch(/["$`%!\\\n]/);
    expect(decodeArgument(quoted)).toBe(given);
  });
  fc.assert(property, { seed: 4, numRuns: 500 });
});
