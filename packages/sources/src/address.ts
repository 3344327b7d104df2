import { posix } from "node:path";
import { isPlainPath, isRemote } from "@bylaw/core";
import { refuse } from "./refuse.ts";

/** Where a preset is. */
export interface Address {
  kind: "git" | "npm" | "archive" | "folder";
  /** The repository, package or file, as it was written. */
  origin: string;
  /** The same, as git, npm or the file system takes it. */
  location: string;
  /** A branch, tag or commit, or a range of versions. Empty means the default. */
  ref: string;
  /** The preset's folder within it. */
  path: string;
}

const FORMS = "Write a folder, a .zip or .tgz, npm:NAME[@VERSION], github:ORG/REPO[/PATH][#REF], or a git URL.";

const GITHUB = /^github:(\w[\w.-]*)\/([\w.-]+?)(?:\.git)?(?:\/([^#]*))?(?:#(.*))?$/;
const NPM = /^npm:((?:@\w[\w.-]*\/)?\w[\w.-]*)(?:@([\w^~<>=*][\w^~<>=*.+| -]*))?(?:\/\/(.*))?$/;
const ARCHIVE = /^(.+?\.(?:zip|tgz|tar\.gz))(?:\/\/(.*))?$/i;
/** A user or host that starts with `-` would reach ssh as an option. */
const GIT_URL =
  /^(?:git\+)?((?:https?|ssh|git):\/\/(?:\w[^@/]*@)?[\w[][^@/]*\/|file:\/\/[\w.]*\/|\w[\w.-]*@\w[\w.-]*:(?!-))(.+)$/;

export function parseAddress(entry: string): Address {
  const invalid = (reason: string, hint = FORMS) => refuse("invalid-source", `"${entry}" ${reason}`, hint);
  if (/^[a-z+]+:\/\/[^/@]*:[^/]*@/i.test(entry)) {
    const hint = "It would be copied into the lock and the outputs. Give it to git's credential helper instead.";
    refuse("invalid-source", "the address of a source cannot hold a password", hint);
  }
  if (/\p{Cc}|-->/u.test(entry)) invalid("holds characters that no address has");

  const address = recognize(entry) ?? invalid("is not a source that Bylaw knows");
  const path = address.path.replace(/^\/+|\/+$/g, "");
  if (path && !isPlainPath(path)) invalid("has a path that leaves the source", "Write it from the top, without ..");
  if (address.kind === "git" && address.ref && !isRefName(address.ref)) {
    invalid("has a ref that is no branch, tag or commit", 'Write one after the "#". It cannot start with "-".');
  }
  return { ...address, path };
}

function recognize(entry: string): Address | undefined {
  if (entry.startsWith("-") || /^git\+[^a-z]/.test(entry)) return undefined;
  if (!isRemote(entry)) return { kind: "folder", origin: entry, location: entry, ref: "", path: "" };
  if (entry.startsWith("github:")) {
    const [, owner, name, path = "", ref = ""] = GITHUB.exec(entry) ?? [];
    if (!name || /^\.+$/.test(name)) return undefined;
    const repository = `${owner}/${name}`;
    return { kind: "git", origin: `github:${repository}`, location: `https://github.com/${repository}.git`, ref, path };
  }
  if (entry.startsWith("npm:")) {
    const [, name, ref = "", path = ""] = NPM.exec(entry) ?? [];
    // npm would read such a name or version as a file of its own.
    if (!name || [name, ref].some((part) => /\.(tgz|tar|tar\.gz)$/i.test(part))) return undefined;
    return { kind: "npm", origin: `npm:${name}`, location: name, ref, path };
  }
  const [, file, inner = ""] = ARCHIVE.exec(entry) ?? [];
  if (file && /^(https?:\/\/|file:\/\/|[a-z]:[\\/]|[^:]*$)/i.test(file)) {
    const origin = file.replaceAll("\\", "/");
    return { kind: "archive", origin, location: origin, ref: "", path: inner };
  }
  const [url = "", ...fragments] = entry.split("#");
  const [, host, rest] = GIT_URL.exec(url) ?? [];
  if (!host || !rest) return undefined;
  const [repository = "", ...folders] = rest.split("//");
  const location = host + repository.replace(/\/$/, "");
  const origin = url.startsWith("git+") ? `git+${location}` : location;
  return { kind: "git", origin, location, ref: fragments.join("#"), path: folders.join("/") };
}

/** Leaves out all that git would read as an option, a refspec or a range. */
function isRefName(ref: string): boolean {
  return !/^[-+./]|[\s\p{Cc}~^:?*[\\]|\.\.|@\{|\/\/|[./]$/u.test(ref);
}

/** The address without its ref. */
export function nameOf({ origin, path }: Address): string {
  return path ? `${origin}${origin.startsWith("github:") ? "/" : "//"}${path}` : origin;
}

/** The one spelling of an address. It parses back to the same. */
export function idOf(address: Address): string {
  const { kind, origin, ref } = address;
  if (!ref) return nameOf(address);
  return kind === "npm" ? nameOf({ ...address, origin: `${origin}@${ref}` }) : `${nameOf(address)}#${ref}`;
}

export function isOnThisMachine({ kind, location }: Address): boolean {
  return kind === "git" ? location.startsWith("file:") : kind !== "npm" && !/^https?:/i.test(location);
}

/** What an entry means in the `extends` of a fetched preset. A path stays within what was fetched. */
export function addressWithin(parent: Address, entry: string): Address {
  const address = parseAddress(entry);
  if (address.kind !== "folder") {
    if (!isOnThisMachine(address) || (isOnThisMachine(parent) && address.location.startsWith("file:"))) return address;
    const message = `${idOf(parent)} cannot extend ${entry}, which is a file of this machine`;
    refuse("unsafe-source", message, "Name it by a URL, or list it in the project's own extends.");
  }
  const path = posix.join(parent.path, entry.replaceAll("\\", "/")).replace(/^\.\/?$|\/$/, "");
  if (/^([\\/]|[a-z]:)/i.test(entry) || (path && !isPlainPath(path))) {
    refuse("unsafe-source", `"${entry}" leads out of ${parent.origin}`, "Name another source by its own address.");
  }
  return { ...parent, path };
}
