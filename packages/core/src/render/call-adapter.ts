import { fail, reasonOf } from "../notice.ts";

/** An adapter may be anyone's code, so its failure is reported under its name. */
export function callAdapter<T>(target: string, call: () => T): T {
  try {
    return call();
  } catch (error) {
    const message = `the adapter for "${target}" failed: ${reasonOf(error)}`;
    fail({ code: "adapter-failed", target, message, hint: "Report this to the adapter's author." });
  }
}
