// Preloaded into the CLI. FAULT=kill:N ends the process at its Nth change to the disk, and FAULT=full:N fills the
// disk from there on. Either way, a write that is under way leaves half of its bytes.
const fs = require("node:fs");

const [kind, at] = process.env.FAULT.split(":");
const NEEDS_SPACE = ["writeFileSync", "mkdirSync", "renameSync", "symlinkSync"];
const OTHERS = ["unlinkSync", "rmdirSync", "rmSync", "chmodSync"];
let count = 0;
let isWithin = false;

for (const name of kind === "full" ? NEEDS_SPACE : [...NEEDS_SPACE, ...OTHERS]) {
  const real = fs[name];
  fs[name] = (...args) => {
    if (isWithin || !String(args[0]).startsWith(process.cwd())) return real(...args);
    isWithin = true;
    try {
      if (++count < Number(at)) return real(...args);
      if (name === "writeFileSync") real(args[0], args[1].slice(0, args[1].length >> 1), args[2]);
      if (kind === "kill") process.kill(process.pid, "SIGKILL");
      throw Object.assign(new Error("no space left on device"), { code: "ENOSPC" });
    } finally {
      isWithin = false;
    }
  };
}
