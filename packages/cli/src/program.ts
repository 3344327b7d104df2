import { version } from "../package.json";

// A reader that stops early, as in `bylaw status | head`, is no failure.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
}

void import("./program/run.ts").then(({ run }) => run(process.argv.slice(2), version));
