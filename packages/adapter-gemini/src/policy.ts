import { type Generated, type GeneratedFile, ignoreBlock, type NormalizedConfig, startFolders } from "@bylaw/core";
import { hookEntries } from "./hooks.ts";
import type { Context } from "./paths.ts";

const GUARDED = "run_shell_command|read_file|read_many_files|grep_search|replace|write_file";

/** Exit code 1, as for a missing script, would let the call through. Windows PowerShell has no `||`, so Node does it. */
const OR_REFUSE =
  "node -e \"try{require(path.resolve(process.argv[1]))}catch{console.error('The policy guard did not run. It needs: bylaw generate');process.exit(2)}\" ";

export function policy(config: NormalizedConfig, { paths, guard }: Context): Generated {
  const hook = guard && {
    event: "BeforeTool",
    matcher: GUARDED,
    command: guard.replace(/^node /, OR_REFUSE),
    native: { name: "bylaw-guard" },
  };
  const files = startFolders(config).flatMap((folder): GeneratedFile[] => [
    {
      kind: "entries",
      type: "policy",
      format: "json",
      path: folder.prefix + paths.settings,
      entries: hook ? hookEntries(hook, folder) : [],
    },
    // No hook sees a file that the user names with `@`.
    ...ignoreBlock(config, folder, paths.ignore),
  ]);
  return { files };
}
