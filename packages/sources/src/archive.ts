import { posix } from "node:path";
import { buffer } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import { BylawError, isPlainPath, isPresetFile, type LayerFiles, LIMITS } from "@bylaw/core";
import { reasonOf, refuse } from "./refuse.ts";
import { checkLimits, destinationOf, type Entry, refusePath, type Snapshot } from "./snapshot.ts";

interface Member {
  path: string;
  entry: Entry;
  read(): Promise<Uint8Array>;
}

const [TYPE_BITS, LINK_TYPE, FILE_TYPE] = [0o170000, 0o120000, 0o100000];

/** An archive may hold a whole project, of which the preset is a small part. */
const MAX_MEMBERS = 5 * LIMITS.sourceFiles;

/** What the Finder adds to a zip, and what comes along when a checkout is packed whole. */
const BAGGAGE = /(^|\/)(__MACOSX|\.git)(\/|$)|(^|\/)(\._[^/]*|\.DS_Store)$/;

/** Reads a zip or a gzipped tar in memory. One bad path or link refuses all of it. */
export async function archiveSnapshot(
  name: string,
  bytes: Buffer,
  revision: Snapshot["revision"] = {},
): Promise<Snapshot> {
  const explain = (error: unknown): never => {
    if (error instanceof BylawError) throw error;
    if ((error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE") checkLimits(name, 0, Infinity);
    refuse("invalid-source", `${name} is not a readable archive: ${reasonOf(error)}`, "Pack or download it again.");
  };
  const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b;
  const all = await (isGzip ? tarMembers(name, bytes) : zipMembers(name, bytes)).catch(explain);
  const members = all.flatMap((member) => {
    const path = member.path.replace(/^(\.\/)+/, "");
    const isBaggage = BAGGAGE.test(path) && !/^\/|(^|\/)\.\.\//.test(path);
    if (!isBaggage && !isPlainPath(path)) refusePath(name, member.path, "would land outside its folder");
    return isBaggage ? [] : { ...member, path };
  });

  const wrapper = wrapperOf(members.map(({ path }) => path));
  const byPath = new Map(members.map((member) => [member.path.slice(wrapper.length), member]));
  const entries = new Map([...byPath].map(([path, { entry }]) => [path, entry]));
  for (const [path, entry] of entries) if (entry.kind === "link") destinationOf(name, path, entry.to);
  async function read(paths: string[]): Promise<Uint8Array[]> {
    const contents: Uint8Array[] = [];
    for (const path of paths) contents.push(await (byPath.get(path) as Member).read().catch(explain));
    return contents;
  }
  return { name, revision, entries, read };
}

/** npm, GitHub and most people put one folder around everything. */
function wrapperOf(paths: string[]): string {
  const [top = ""] = paths[0]?.split("/") ?? [];
  if (top === ".bylaw" || !paths.every((path) => path.startsWith(`${top}/`))) return "";
  // A preset that is called "rules" is still a wrapper, and its own top shows that.
  const holdsPreset = paths.some((path) => /^[^/]+\/(preset|bylaw)\.yaml$/.test(path));
  return isPresetFile(top) && !holdsPreset ? "" : `${top}/`;
}

async function zipMembers(name: string, bytes: Buffer): Promise<Member[]> {
  const { fromBufferPromise } = await import("yauzl");
  // Names are decoded here, since many tools write UTF-8 without saying so.
  const zip = await fromBufferPromise(bytes, { decodeStrings: false });
  checkLimits(name, zip.entryCount, 0, MAX_MEMBERS);
  const members: Member[] = [];
  let total = 0;
  for await (const member of zip.eachEntry()) {
    const { uncompressedSize: size, externalFileAttributes, fileNameRaw } = member;
    // yauzl stops at a member that is larger than it claims, so the claims can be trusted.
    total += size;
    checkLimits(name, 0, total);
    // Windows PowerShell writes backslashes.
    const path = fileNameRaw.toString().replaceAll("\\", "/");
    if (path.endsWith("/")) continue;
    const mode = externalFileAttributes >>> 16;
    const read = async () => buffer(await zip.openReadStreamPromise(member));
    const entry: Entry =
      (mode & TYPE_BITS) === LINK_TYPE
        ? { kind: "link", to: String(await read()) }
        : { kind: "file", size, executable: (mode & 0o100) !== 0 };
    members.push({ path, entry, read });
  }
  return members;
}

async function tarMembers(name: string, bytes: Buffer): Promise<Member[]> {
  const { unpackTar } = await import("modern-tar");
  const tar = gunzipSync(bytes, { maxOutputLength: LIMITS.presetBytes });
  let [count, total] = [0, 0];
  const filter = ({ size, type }: { size: number; type?: string }) => {
    total += size;
    checkLimits(name, ++count, total, MAX_MEMBERS);
    return type !== "directory";
  };
  return (await unpackTar(tar, { strict: true, filter })).map(({ header, data = new Uint8Array() }) => {
    const { name: path, type = "file", size, mode = 0, linkname = "" } = header;
    const read = async () => data;
    if (type === "file") return { path, entry: { kind: "file", size, executable: (mode & 0o100) !== 0 }, read };
    if (type !== "symlink" && type !== "link") refusePath(name, path, "is neither a file nor a folder");
    // A hard link is written from the top of the archive.
    const isFromTop = type === "link" && isPlainPath(posix.normalize(linkname));
    if (type === "link" && !isFromTop) refusePath(name, path, `is a link out of it, to ${linkname}`);
    const to = isFromTop ? posix.relative(posix.dirname(`/${path}`), `/${linkname}`) : linkname;
    return { path, entry: { kind: "link", to }, read };
  });
}

/** The same files give the same zip, wherever and whenever it is packed. */
export async function packZip(files: LayerFiles): Promise<Uint8Array> {
  const zip = new (await import("yazl")).ZipFile();
  const mtime = new Date(2000, 0, 1);
  for (const [path, { bytes, executable }] of files) {
    const mode = FILE_TYPE | (executable ? 0o755 : 0o644);
    zip.addBuffer(Buffer.from(bytes), path, { mtime, mode, forceDosTimestamp: true });
  }
  zip.end();
  return buffer(zip.outputStream);
}
