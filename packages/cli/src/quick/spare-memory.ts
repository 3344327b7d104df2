let mayTune = false;

/** The command owns its process. The library does not. */
export function allowTuning(): void {
  mayTune = true;
}

/**
 * Keeps V8's room for new objects from growing, which in a large project saves 20 MB and costs no time. It is not
 * done at the start, because V8 takes no cached code, not even Node's own, while an option differs.
 */
export async function spareMemory(): Promise<void> {
  if (!mayTune) return;
  mayTune = false;
  const { setFlagsFromString } = await import("node:v8");
  setFlagsFromString("--semi-space-growth-factor=1");
  process.prependOnceListener("exit", () => setFlagsFromString("--semi-space-growth-factor=2"));
}
