export { packZip } from "./archive.ts";
export { partsOf, presetsIn } from "./collections.ts";
export { type Contribution, prepareContribution } from "./contribute.ts";
export { Sources, type SourcesOptions } from "./sources.ts";
