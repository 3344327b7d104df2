export { packZip } from "./archive.ts";
export { cachePath } from "./cache.ts";
export { Sources, type SourcesOptions } from "./sources.ts";
