// usage: hook.mjs NAME [ARGUMENT...]
// A hook that has no opinion, and logs its call to ../hooks.jsonl.
import { appendFileSync } from "node:fs";
import { json } from "node:stream/consumers";

const [name, ...args] = process.argv.slice(2);
const call = JSON.stringify({ name, args, cwd: process.cwd(), payload: await json(process.stdin) });
appendFileSync(new URL("../hooks.jsonl", import.meta.url), `${call}\n`);
