// What the git hooks share with the guard, which stands in for them where they are not installed.
export { findSecrets } from "./find-secrets.ts";
export { type CompiledGlob, compileGlobs, matcherOf } from "./globs.ts";
export { lineCounter } from "./line-counter.ts";
