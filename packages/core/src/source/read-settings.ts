import type * as z from "zod/mini";
import { type DataMap, isMap, mergeMaps } from "../data.ts";
import type { Notice, Position } from "../notice.ts";
import type { Fields } from "./parse-yaml.ts";
import type { Audience } from "./per-target.ts";
import { readFields } from "./read-fields.ts";
import { PER_TARGET_SETTINGS, settingsSchema } from "./schemas.ts";
import { fillVariables } from "./variables.ts";

export type Settings = z.infer<ReturnType<typeof settingsSchema>> & {
  /** Where the value that won was written. */
  locate(key: string, ...below: (string | number)[]): Position | undefined;
};

const FORM = { schema: settingsSchema, perTarget: PER_TARGET_SETTINGS };

/** Merges settings files for one target. The later file wins. */
export function readSettings(files: Fields[], audience: Audience): Settings {
  const variables = variablesOf(files);
  const readings = files.map((file) => {
    const filled = fillVariables(
      { ...file, data: { ...file.data, variables: undefined } },
      variables,
      audience.notices,
    );
    return readFields({ ...filled, data: { ...filled.data, variables: file.data.variables } }, [], FORM, audience);
  });
  return {
    ...readings.reduce<DataMap>((merged, { all }) => mergeMaps(merged, all), {}),
    locate: (key, ...below) => readings.findLast(({ all }) => key in all)?.locate(key, ...below),
  };
}

export function variablesOf(files: Fields[]): DataMap {
  const maps = files.map(({ data }) => data.variables).filter(isMap);
  return maps.reduce<DataMap>(mergeMaps, {});
}

/** The variables as one of these files means them: no later file can change its own. */
export function variablesAt(files: Fields[], file: Fields): DataMap {
  return variablesOf([...files, ...files.slice(0, files.indexOf(file) + 1)]);
}

export function checkRequiredSettings(own: Fields, settings: Settings, notices: Notice[]): void {
  const report = (key: string, hint: string) =>
    notices.push({ code: "missing-key", level: "error", ...own.locate([key]), message: `"${key}" is missing`, hint });
  if (own.data.version == null) report("version", 'Add "version: 1".');
  if (!settings.targets && !own.data.targets) report("targets", 'List the agents, as "targets: [ID, ID]".');
}
