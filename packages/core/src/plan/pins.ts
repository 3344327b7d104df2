import { compareText, type Data, type DataMap, entriesOf, isMap } from "../data.ts";
import type { PinnedSource, Pins } from "../remote.ts";

/** Of two pins for one source the first stays. Consent adds up, since each names the content that it is for. */
export function addPins(pins: Pins, others: Pins): Pins {
  for (const [id, other] of others) {
    const first = pins.get(id) ?? other;
    const consent = new Map(first.consent);
    for (const [label, hashes] of other.consent) addConsent(consent, label, hashes);
    pins.set(id, { ...first, consent });
  }
  return pins;
}

export function addConsent(consent: PinnedSource["consent"], label: string, hashes: string[]): void {
  consent.set(label, [...new Set([...(consent.get(label) ?? []), ...hashes])].sort(compareText));
}

export function pinsAsData(pins: Pins): DataMap | undefined {
  const sorted = <T>(map: Map<string, T>, print: (value: T) => Data) =>
    map.size > 0
      ? Object.fromEntries([...map].sort(([a], [b]) => compareText(a, b)).map(([key, value]) => [key, print(value)]))
      : undefined;
  return sorted(pins, ({ commit, version, hash, consent }) => ({
    commit,
    version,
    hash,
    consent: sorted(consent, (hashes) => hashes.join(" ")),
  }));
}

/** A malformed pin is kept, as one that nothing matches. Passing over it would move the source without a word. */
export function pinsFromData(data: Data | undefined): Pins {
  const entries = (map: Data | undefined) => (isMap(map) ? entriesOf(map) : []);
  const text = (value: Data | undefined) => (typeof value === "string" ? value : undefined);
  return new Map(
    entries(data).map(([id, record]) => {
      const { commit, version, hash, consent } = isMap(record) ? record : ({} as DataMap);
      const agreed = new Map(entries(consent).map(([label, hashes]) => [label, String(hashes).split(" ")]));
      return [id, { commit: text(commit), version: text(version), hash: text(hash) ?? "", consent: agreed }];
    }),
  );
}
