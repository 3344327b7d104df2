import { byName } from "./word.ts";

/** A program that runs its arguments. Lists of options have spaces between them. */
export interface Wrapper {
  /** Options that take a value. Those under `script` and `folder` need not be repeated. */
  valued?: string;
  /** How many operands come before the command, such as the duration of `timeout`. */
  leading?: number;
  /** Options whose value is a shell line. */
  script?: string;
  /** Options whose value is the folder to run in. */
  folder?: string;
  /** Options with which it runs nothing. */
  inert?: string;
  /** It joins its operands into a shell line: always, or with one of these options. */
  joins?: true | string;
  /** Each operand is a shell line. */
  each?: true;
  /** Its operands are no command. */
  scriptOnly?: true;
  /** The command starts after this word, if it is there. */
  after?: string;
  /** First operands that are the program's own subcommands. */
  except?: string;
  /** The command is a package, perhaps with `@version`. */
  fetches?: true;
  /** Its operands are arguments for the same program. */
  again?: true;
  /** With no command, it starts a shell that reads standard input. */
  interactive?: true;
  sameShell?: true;
  remote?: true;
}

const NPX: Wrapper = {
  valued: "-p -w --package --workspace --registry --cache --prefix",
  script: "-c --call",
  fetches: true,
};
const CONTAINER: Wrapper = {
  valued:
    "-e -u -w -v -p -l -h -m --env --env-file --user --workdir --volume --volumes-from --publish --name --network --net --mount --platform --entrypoint --label --hostname --memory --cpus --add-host --cap-add --cap-drop --device --gpus --pull --restart --security-opt --shm-size --tmpfs --index",
  leading: 1,
  remote: true,
};

/** By program, or by program and subcommand. */
export const WRAPPERS = byName<Wrapper>({
  // The shell's own
  command: { inert: "-v -V", sameShell: true },
  "builtin|noglob|nocorrect": { sameShell: true },
  eval: { joins: true, sameShell: true },
  exec: { valued: "-a" },
  time: { valued: "-f -o --format --output" },

  // Another environment, priority or limit
  env: { valued: "-u -a -P -S --unset --argv0 --split-string", folder: "-C --chdir" },
  "nohup|setsid|unbuffer|chronic|busybox|toybox|fakeroot|winpty|torsocks|valgrind|catchsegv|corepack|cross-env": {},
  "timeout|gtimeout": { valued: "-k -s --kill-after --signal", leading: 1 },
  nice: { valued: "-n --adjustment" },
  ionice: { valued: "-c -n --class --classdata", inert: "-p -P -u" },
  "taskset|chrt": { leading: 1, inert: "-p --pid" },
  stdbuf: { valued: "-i -o -e --input --output --error" },
  caffeinate: { valued: "-t -w" },
  "arch|xcrun": { valued: "-arch -sdk --sdk --toolchain", inert: "--find" },
  flock: { valued: "-w -E --wait --timeout --conflict-exit-code", leading: 1, script: "-c --command" },
  "strace|ltrace": { valued: "-e -o -p -s -u -E -P" },
  "proxychains|proxychains4": { valued: "-f" },
  sshpass: { valued: "-p -f -d -P" },
  "ssh-agent|dbus-run-session": { valued: "-a -t -E" },
  "xvfb-run": { valued: "-n -s -e -f --server-num --server-args" },
  "unshare|nsenter|prlimit|setpriv|firejail|systemd-run": {
    valued: "-t -S -G --target --unit --property --reuid --regid",
  },
  chroot: { leading: 1, remote: true },
  script: { script: "-c --command", leading: 1 },

  // Another user or machine
  sudo: {
    valued: "-u -g -p -h -C -R -T -U -r -t --user --group --prompt --host --close-from --chroot --role --type",
    folder: "-D --chdir",
    inert: "-l -e -v -V -K --list --edit --validate",
    interactive: true,
  },
  "doas|pkexec|run0": { valued: "-u -C --user" },
  "gosu|su-exec": { leading: 1 },
  su: { valued: "-s -g -G --shell --group", script: "-c --command", leading: 9, scriptOnly: true, interactive: true },
  runuser: { valued: "-u -s -g -G --user --shell --group", script: "-c --command" },
  sg: { leading: 1, script: "-c", joins: true },
  ssh: {
    valued: "-b -c -D -E -e -F -I -i -J -L -l -m -O -o -p -Q -R -S -W -w",
    leading: 1,
    joins: true,
    interactive: true,
    remote: true,
  },
  wsl: { valued: "-d -u --distribution --user", folder: "--cd" },
  "docker exec|docker run|docker container exec|docker container run|docker compose exec|docker compose run|docker-compose exec|docker-compose run|podman exec|podman run":
    CONTAINER,
  "kubectl exec|oc exec": { valued: "-c -n --container --namespace", leading: 1, after: "--", remote: true },

  // In the background
  "tmux new|tmux new-session|tmux new-window|tmux split-window|tmux run-shell": {
    valued: "-s -n -t -e -x -y",
    folder: "-c",
    joins: true,
  },
  "tmux send-keys": { valued: "-t", leading: Infinity, each: true },
  screen: { valued: "-S -c -p -h", inert: "-r -X" },

  // Many times
  watch: { valued: "-n -q --interval", joins: true },
  entr: { joins: "-s" },
  "concurrently|hyperfine": {
    valued: "-n -c -w -r -m --names --prefix-colors --warmup --runs",
    script: "--prepare --setup --cleanup",
    leading: Infinity,
    each: true,
  },
  "watchexec|nodemon": { valued: "-e -w -i --exts --ext --watch --ignore", script: "-x --exec", joins: true },
  "git submodule foreach": { joins: true },
  "git bisect run": {},
  "git rebase": { script: "-x --exec", leading: Infinity, scriptOnly: true },

  // A project's tools
  "npx|npm exec|npm x|pnpx|bunx|bun x": NPX,
  "pnpm exec|pnpm dlx|yarn dlx": { valued: "-p --package --filter", joins: "-c --shell-mode", fetches: true },
  "yarn exec|bun exec|cross-env-shell|lerna exec": { valued: "--scope --ignore", joins: true },
  "pnpm|yarn|yarn run|bun|bun run": { except: "rm install link unlink patch env test init info help node import" },
  "yarn workspace": { leading: 1, again: true },
  "yarn workspaces foreach": { valued: "-j --jobs --from --include --exclude", again: true },
  "uv run|uvx|uv tool run": {
    valued: "-p -w --python --with --from --project --package --extra --group --env-file",
    folder: "--directory",
    fetches: true,
  },
  "pipx run": { valued: "--spec --python", fetches: true },
  "poetry run|pipenv run|pdm run|hatch run|rye run|pixi run|bundle exec|composer exec|rbenv exec|pyenv exec|asdf exec|devbox run":
    {},
  "conda run|mamba run|micromamba run": { valued: "-n -p --name --prefix", folder: "--cwd" },
  "volta run|fnm exec": { valued: "--node --npm --yarn --using" },
  "direnv exec|rustup run|nvm exec": { leading: 1 },
  "mise exec|mise x|aws-vault exec": { script: "-c --command", leading: 1, after: "--" },
  "dotenv|dotenv run|dotenvx run|doppler run|op run|infisical run": {
    valued: "-e -f -v -p -c --env-file",
    script: "--command",
    after: "--",
  },
  "nix-shell": { script: "--run --command", leading: Infinity, scriptOnly: true },
  "nix develop|nix shell": { after: "-c --command", leading: Infinity },

  // Windows
  call: { sameShell: true },
});

export const SHELLS = "sh bash zsh dash ash ksh mksh fish csh tcsh rbash";
