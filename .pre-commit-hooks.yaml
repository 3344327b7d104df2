- id: bylaw-check
  name: bylaw check
  description: Fails unless .bylaw/ is valid and the agents' files match it.
  # Outputs differ between versions, so this runs the Bylaw that the project or the user has installed.
  language: system
  entry: npx --no-install --offline bylaw check
  pass_filenames: false
  always_run: true
