export interface Push {
  /** The ref on the remote, such as `refs/heads/main`. */
  ref: string;
  /** What the remote has. Absent for a new ref. */
  from?: string;
  /** What it is to have. Absent for a deletion. */
  to?: string;
}

/** Git gives the refs on stdin. The pre-commit framework keeps those, and gives the first in variables. */
export function readPushes(input: string, env: NodeJS.ProcessEnv): Push[] {
  const commit = (id?: string) => (id && /[^0]/.test(id) ? id : undefined);
  const pushes = [...input.matchAll(/ ([0-9a-f]{40,64}) (\S+) ([0-9a-f]{40,64})\r?$/gm)].map(
    ([, to, ref = "", from]): Push => ({ ref, from: commit(from), to: commit(to) }),
  );
  const ref = env.PRE_COMMIT_REMOTE_BRANCH;
  if (pushes.length > 0 || !ref) return pushes;
  return [{ ref, from: env.PRE_COMMIT_FROM_REF, to: env.PRE_COMMIT_TO_REF ?? env.PRE_COMMIT_LOCAL_BRANCH ?? "HEAD" }];
}
