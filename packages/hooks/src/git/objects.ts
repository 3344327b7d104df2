import { spawn } from "node:child_process";
import { failGit, type Repository } from "./repository.ts";

export const LARGEST_OBJECT = 64 * 2 ** 20;

/**
 * Reads any number of objects through one git process, holding one at a time. `visit` gets each in order, and
 * undefined for one that is too large or missing.
 */
export function readObjects(
  { top, env }: Repository,
  ids: string[],
  visit: (index: number, bytes: Buffer | undefined) => void,
): Promise<void> {
  if (ids.length === 0) return Promise.resolve();
  const args = ["cat-file", "--batch", "--buffer"];
  const child = spawn("git", args, { cwd: top, env });
  const take = splitter(visit);
  let complaint = "";
  child.stderr.on("data", (chunk) => {
    complaint += chunk;
  });
  // If git has gone, its exit code says so.
  child.stdin.on("error", () => {}).end(`${ids.join("\n")}\n`);
  return new Promise<number | null>((resolve, reject) => {
    child.on("error", reject).on("close", resolve);
    child.stdout.on("data", (chunk) => {
      try {
        take(chunk);
      } catch (error) {
        child.kill();
        reject(error);
      }
    });
  }).then((status) => (status === 0 ? undefined : failGit(args, complaint)));
}

/** Each object comes as a line that ends in its size, its bytes, and a line end. */
function splitter(visit: (index: number, bytes: Buffer | undefined) => void): (chunk: Buffer) => void {
  let index = 0;
  let header = "";
  let body: { size: number; awaited: number; pieces: Buffer[] } | undefined;
  return (chunk) => {
    for (let at = 0; at < chunk.length; ) {
      if (body) {
        const piece = chunk.subarray(at, at + body.awaited);
        const isKept = body.size <= LARGEST_OBJECT;
        if (isKept) body.pieces.push(piece);
        at += piece.length;
        body.awaited -= piece.length;
        if (body.awaited > 0) return;
        visit(index++, isKept ? Buffer.concat(body.pieces, body.size) : undefined);
        body = undefined;
        continue;
      }
      const end = chunk.indexOf("\n", at);
      header += chunk.toString("latin1", at, end === -1 ? undefined : end);
      if (end === -1) return;
      const size = Number(header.slice(header.lastIndexOf(" ") + 1));
      if (Number.isNaN(size)) visit(index++, undefined);
      else body = { size, awaited: size + 1, pieces: [] };
      [header, at] = ["", end + 1];
    }
  };
}
