import { BylawError, load, type Notice, type Source } from "@bylaw/core";
import { findRoot } from "../find-root.ts";
import type { CommonOptions } from "../outcome.ts";
import { partsFor } from "../parts.ts";

export interface DoctorOptions extends CommonOptions {
  ci?: boolean;
}

const ONLY_ON_REQUEST = 'The doctor runs none of a repository\'s code unless you say so: "bylaw doctor --trust".';

/** The project that the sections examine. Its source is read once, if any of them asks. */
export class Patient {
  readonly options: DoctorOptions;
  readonly root: string;
  #source?: Promise<Source>;

  constructor(options: DoctorOptions) {
    this.options = options;
    this.root = findRoot(options);
  }

  /** Stored consent does not count here: templates and adapters run only if this very call allows it. */
  source(): Promise<Source> {
    const trusted = this.options.trust || process.env.BYLAW_TRUST === "1";
    this.#source ??= load({ root: this.root, ...partsFor(this.root, this.options), trusted }).catch((error) => {
      const explain = (notice: Notice) =>
        notice.code === "needs-trust" ? { ...notice, hint: ONLY_ON_REQUEST } : notice;
      throw error instanceof BylawError ? new BylawError(error.notices.map(explain)) : error;
    });
    return this.#source;
  }

  /** As this checkout has them. */
  async targets(): Promise<Source["team"]> {
    const { team, personal = team } = await this.source();
    return personal;
  }
}
