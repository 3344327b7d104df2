import { Fault } from "./fault.ts";

const MAX_NESTING = 64;
const MAX_STEPS = 1_000_000;
const MAX_SIZE = 32_000_000;

// Evaluation is synchronous, so one meter serves, and every operation can reach it.
let steps = 0;
let size = 0;

export function resetBudget(): void {
  steps = 0;
  size = 0;
}

export function spendSteps(count = 1): void {
  steps += count;
  if (steps > MAX_STEPS) {
    throw new Fault("the policy takes more than 1,000,000 steps", "Shorten its loops, or use lists of alternatives.");
  }
}

/** Pays for characters or items, before they are made or scanned. */
export function spendSize(count: number): void {
  size += count;
  if (size > MAX_SIZE) {
    throw new Fault("the policy handles more than 32,000,000 characters and items", "Build smaller strings and lists.");
  }
}

export function checkNesting(depth: number, offset?: number): void {
  if (depth > MAX_NESTING) {
    throw new Fault(`nested more than ${MAX_NESTING} deep`, "Flatten it, and let no value contain itself.", offset);
  }
}
