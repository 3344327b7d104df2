packages:
  - packages/*
  - site

# esbuild runs without its install script, and nothing else has one.
ignoredBuiltDependencies:
  - esbuild
