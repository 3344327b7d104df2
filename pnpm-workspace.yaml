packages:
  - packages/*
  - site

# Both run without their install scripts, and lefthook's would put hooks into this repository.
ignoredBuiltDependencies:
  - esbuild
  - lefthook
