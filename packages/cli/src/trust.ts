import { hash } from "node:crypto";
import { existsSync, mkdirSync, realpathSync, statSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";

/** Consent is kept outside the project, where a repository cannot give it to itself. */
function consentFile(root: string): string {
  const configured = process.platform === "win32" ? process.env.LOCALAPPDATA : process.env.XDG_STATE_HOME;
  const state = configured && isAbsolute(configured) ? configured : join(homedir(), ".local", "state");
  // Another clone at the same path is another checkout.
  const { ino, birthtimeNs } = statSync(root, { bigint: true });
  return join(state, "bylaw", "trusted", hash("sha256", `${realpathSync(root)}\n${ino}\n${birthtimeNs}`, "hex"));
}

export function hasConsent(root: string): boolean {
  return process.env.BYLAW_TRUST === "1" || existsSync(consentFile(root));
}

/** False if it could not be stored, as in a container with a read-only home. */
export function storeConsent(root: string): boolean {
  const file = consentFile(root);
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, `${realpathSync(root)}\n`);
    return true;
  } catch {
    return false;
  }
}
