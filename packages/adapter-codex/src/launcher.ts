/**
 * Fills in `${NAME}` and starts the server. It is inline because Codex finds a script file only when started in the
 * project root, and it is Node because a shell would not be there on Windows. There, npx and its kin need cmd.
 */
const LAUNCHER = [
  "const fill = (text) => text.replace(/[$][{](\\w+)(?::-([^}]*))?[}]/g, (_, name, fallback = '') => process.env[name] || fallback);",
  "const { command, args, env, cwd } = JSON.parse(process.argv[1], (_, value) => typeof value === 'string' ? fill(value) : value);",
  "const shell = process.platform === 'win32';",
  'const quote = (word) => shell && /[^\\w.:/@-]/.test(word) ? `"${word.replaceAll(\'"\', \'""\')}"` : word;',
  "const server = require('child_process').spawn(quote(command), args.map(quote), { cwd, shell, env: { ...process.env, ...env }, stdio: 'inherit' });",
  "process.on('SIGTERM', () => server.kill());",
  // Node's own report of the error would print the arguments, with any secret in them.
  "server.on('error', (error) => { console.error(error.message); process.exit(1); });",
  "server.on('exit', (code) => process.exit(code ?? 1));",
].join("\n");

export function launcherFor(server: { command: string; args: string[]; env: Record<string, string>; cwd?: string }) {
  return { command: "node", args: ["-e", LAUNCHER, JSON.stringify(server)] };
}
