/** Takes the place of js-yaml in the bundle. gray-matter loads it, but Bylaw parses headers with `yaml`. */
function unavailable(): never {
  throw new Error("js-yaml is not bundled");
}

export { unavailable as safeLoad, unavailable as safeDump };
