import { createPrivateKey, hash, randomUUID, X509Certificate } from "node:crypto";
import { existsSync, linkSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { createSecureContext, rootCertificates, type SecureContext } from "node:tls";
import { ProxyError, reasonOf } from "../proxy-error.ts";
import { createAuthority, type Identity, issue } from "./certificates.ts";

export interface Authority {
  /** A file of the authorities that clients trusted before, and this one. */
  bundle: string;
  contextFor(host: string): Promise<SecureContext>;
}

const REMEMBERED_HOSTS = 500;

function defaultFolder(env: NodeJS.ProcessEnv): string {
  const configured = process.platform === "win32" ? env.LOCALAPPDATA : env.XDG_STATE_HOME;
  return join(configured && isAbsolute(configured) ? configured : join(homedir(), ".local", "state"), "bylaw", "proxy");
}

/** Reads the user's local authority, or makes it. No store of the system is touched. */
export async function openAuthority(env: NodeJS.ProcessEnv, folder = defaultFolder(env)): Promise<Authority> {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    // Some people keep their home folder in git.
    writeFileSync(join(folder, ".gitignore"), "*\n");
    const identity = await identityIn(join(folder, "authority.key"));
    const contexts = new Map<string, Promise<SecureContext>>();
    return {
      bundle: writeBundle(folder, identity.cert, env),
      contextFor(host) {
        const context = contexts.get(host) ?? issue(identity, host).then(createSecureContext);
        if (contexts.size >= REMEMBERED_HOSTS) contexts.clear();
        contexts.set(host, context);
        return context;
      },
    };
  } catch (error) {
    const hint = "Make sure that the folder is yours to write in. If it is, delete it, and a new authority is made.";
    throw new ProxyError(`cannot use the local authority in ${folder}: ${reasonOf(error)}`, hint);
  }
}

/** Key and certificate share one file, which appears whole, so that two proxies that start at once agree. */
async function identityIn(file: string): Promise<Identity> {
  if (!existsSync(file)) {
    const { key, cert } = await createAuthority();
    const draft = `${file}.${randomUUID()}`;
    writeFileSync(draft, key + cert, { mode: 0o600 });
    try {
      linkSync(draft, file);
    } catch {
      if (!existsSync(file)) renameSync(draft, file);
    }
    rmSync(draft, { force: true });
  }
  if (process.platform !== "win32" && statSync(file).mode & 0o077) throw new Error("other users can read its key");
  const key = readFileSync(file, "utf8");
  const certificate = new X509Certificate(key);
  if (!certificate.checkPrivateKey(createPrivateKey(key))) throw new Error("its key and certificate do not match");
  if (new Date(certificate.validTo) < new Date()) throw new Error("it has expired");
  return { key, cert: certificate.toString() };
}

/** Most variables replace a client's authorities, which it needs again if the mode becomes full. */
function writeBundle(folder: string, cert: string, env: NodeJS.ProcessEnv): string {
  const own = [env.SSL_CERT_FILE, env.NODE_EXTRA_CA_CERTS].flatMap((file) =>
    file && existsSync(file) ? [readFileSync(file, "utf8")] : [],
  );
  const content = [cert, ...own, ...rootCertificates, ""].join("\n");
  const file = join(folder, `trusted-${hash("sha256", content).slice(0, 12)}.pem`);
  const draft = `${file}.${randomUUID()}`;
  writeFileSync(draft, content);
  renameSync(draft, file);
  return file;
}
