import { BylawError, byPosition, fail, type Notice, type Position } from "../notice.ts";
import { readOwnership } from "../plan/ownership.ts";
import { addConsent, addPins } from "../plan/pins.ts";
import { Disk } from "../project/disk.ts";
import { LOCAL_FOLDER, LOCK_FILE } from "../project/layout.ts";
import type { Grant, PinnedSource, Pins, RemoteLayer, Remotes } from "../remote.ts";

export interface RemoteOptions {
  /** Loads what `@bylaw/sources` makes. It is called only for a source that extends a remote one. */
  remotes?: () => Remotes | Promise<Remotes>;
  /** Does the user agree to this, which the lock does not have yet? */
  consents?: (grant: Grant) => boolean;
}

/** What one reading of the layers took from remote sources. */
export interface RemoteUse {
  layers: { remote?: RemoteLayer }[];
  grants: Grant[];
}

/** Opens remote layers at their pins, and keeps the record of pins and consent. It reads nothing until one is named. */
export class RemoteLayers {
  readonly #root: string;
  readonly #options: RemoteOptions;
  readonly #notices: Notice[];
  #recorded?: { committed: Pins; local: Pins; all: Pins; disputed: Set<string> };

  constructor(root: string, options: RemoteOptions, notices: Notice[]) {
    this.#root = root;
    this.#options = options;
    this.#notices = notices;
  }

  get recorded() {
    if (this.#recorded) return this.#recorded;
    const { committed, local } = readOwnership(new Disk(this.#root));
    const all = addPins(new Map(committed.lock.sources), local.lock.sources);
    const { sources, disputedSources: disputed } = committed.lock;
    this.#recorded = { committed: sources, local: local.lock.sources, all, disputed };
    return this.#recorded;
  }

  async open(entry: string, from: RemoteLayer | string[], position: Position): Promise<RemoteLayer> {
    const remotes = await this.#options.remotes?.();
    const hint = 'Install @bylaw/sources, and pass it to load as "remotes".';
    if (!remotes) fail({ code: "invalid-extends", ...position, message: `"${entry}" is not a local folder`, hint });
    const layer = await remotes.open(entry, from, this.recorded.all).catch((error) => {
      if (!(error instanceof BylawError)) throw error;
      throw new BylawError(error.notices.map((notice) => ({ ...position, ...notice })));
    });
    if (this.recorded.disputed.has(layer.id)) {
      this.#notices.push({
        code: "disputed-pin",
        level: "warning",
        path: LOCK_FILE,
        message: `each side of a merge has its own pin for ${layer.id}, and the first is taken`,
        hint: 'Run "bylaw update" to move to the newest.',
      });
    }
    return layer;
  }

  /** Reports each grant that nobody has agreed to, and returns whether all may go ahead. */
  review(grants: Grant[]): boolean {
    // A hash covers the name of its source, so consent outlasts a change of ref and serves no other source.
    const agreed = new Set([...this.recorded.all.values()].flatMap(({ consent }) => [...consent.values()].flat()));
    const fresh = grants.filter(({ hash }) => !agreed.has(hash)).sort(byPosition);
    const refused = fresh.filter((grant) => !this.#options.consents?.(grant));
    for (const { path, line, summary } of refused.length === 0 ? fresh : []) {
      this.#notices.push({ code: "consented", level: "info", path, line, message: summary });
    }
    for (const [index, { path, line, summary }] of refused.entries()) {
      const hint = index === refused.length - 1 ? CONSENT_HINT : undefined;
      this.#notices.push({ code: "needs-consent", level: "error", path, line, message: summary, hint });
    }
    return refused.length === 0;
  }

  /** For a reading that finds no grants. A pin is written only after consent, so it stands for that. */
  requirePins(layers: RemoteUse["layers"]): void {
    for (const { id } of layers.flatMap(({ remote }) => remote ?? [])) {
      if (this.recorded.all.has(id)) continue;
      const [message, hint] = [`${id} is not pinned yet`, 'Run "bylaw generate".'];
      this.#notices.push({ code: "not-pinned", level: "error", path: LOCK_FILE, message, hint });
    }
  }

  /** What the two locks must hold. Nothing that only one person's overrides bring in is committed. */
  pinsFor(team: RemoteUse, personal?: RemoteUse): { committed: Pins; local: Pins } {
    const record = ({ layers, grants }: RemoteUse, lock: "committed" | "local"): Pins =>
      new Map(
        layers
          .flatMap(({ remote }) => remote ?? [])
          .map((layer) => [layer.id, recordOf(layer, grants, this.recorded[lock].get(layer.id))]),
      );
    const committed = record(team, "committed");
    const addsTo = (shared: PinnedSource | undefined, { consent }: PinnedSource) =>
      !shared || [...consent].some(([label, all]) => all.some((hash) => !shared.consent.get(label)?.includes(hash)));
    const local = personal ? [...record(personal, "local")] : [];
    return { committed, local: new Map(local.filter(([id, own]) => addsTo(committed.get(id), own))) };
  }
}

const CONSENT_HINT = [
  `Each of these needs your consent. The fetched files are in ${LOCAL_FOLDER}/sources/.`,
  "Pass --trust to agree, which the lock records for the team, or leave a file out with exclude.",
].join(" ");

/** While a pin stands, so does its consent: a mode that hides a hook for a while must not withdraw it. */
function recordOf({ id, pin }: RemoteLayer, grants: Grant[], earlier: PinnedSource | undefined): PinnedSource {
  const consent = new Map(earlier?.hash === pin.hash ? earlier.consent : []);
  for (const { source, file, summary, hash } of grants) {
    if (source === id) addConsent(consent, `${file}: ${summary}`, [hash]);
  }
  return { ...pin, consent };
}
