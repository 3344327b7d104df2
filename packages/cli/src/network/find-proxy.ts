import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { findPackage } from "@bylaw/core";
import { type CommonOptions, refuse } from "../outcome.ts";
import { hasConsent } from "../trust.ts";

const NAME = "@bylaw/network-proxy";
const INSTALLERS = {
  "pnpm-lock.yaml": "pnpm add --save-dev",
  "yarn.lock": "yarn add --dev",
  "bun.lock": "bun add --dev",
};

/** The proxy is no part of the bundle. It is looked for in the project, and then beside the CLI. */
export async function importProxy(
  root: string,
  { trust }: CommonOptions,
): Promise<typeof import("@bylaw/network-proxy")> {
  const inProject = findPackage(root, NAME);
  const besideCli = findPackage(__dirname, NAME);
  const isUsable = inProject && (trust || hasConsent(root) || !(await inProject.isTracked()));
  const found = isUsable ? inProject : besideCli;
  // A CLI that the project installed has the project's copy beside it.
  if (inProject && !isUsable && (!found || found.entry === inProject.entry)) {
    refuse("needs-trust", `${NAME} is part of this repository and runs code`, "If you trust it, add --trust.");
  }
  if (found) return await import(pathToFileURL(found.entry).href);

  const installer = Object.entries(INSTALLERS).find(([lock]) => existsSync(join(root, lock)))?.[1];
  const hint = `Run: ${installer ?? "npm install --save-dev"} ${NAME}`;
  return refuse("no-proxy", `the proxy is a package of its own, and ${NAME} is not installed`, hint);
}
