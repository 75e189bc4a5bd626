# Files are matched by name: pre-commit has no type for MARC, and takes ISO 2709 for binary.
# Most XML and JSON is not MARC, so those are opt-in: see docs/pre-commit.md.
- id: marclint
  name: marclint
  description: Check MARC 21 records
  language: python
  entry: marclint check --force-exclude
  files: &marc_files '(?i)\.(mrc|marc|mrc8|mrk|mrk8|marcxml)(\.gz)?$'
  require_serial: true
- id: marclint-fix
  name: marclint --fix
  description: Apply the safe fixes to MARC 21 records, and check them
  language: python
  entry: marclint check --force-exclude --fix
  files: *marc_files
  require_serial: true
