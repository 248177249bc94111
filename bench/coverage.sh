#!/usr/bin/env bash
# The coverage study in docs/validation.md: a design, its rows, the samples and the replicates of each.
set -euo pipefail
for study in "probit 1000 1000 999" "clustered 1000 1000 999" "kinked 1000 1000 399" "kinked 51 1000 199" "work 2000 1000 199"; do
  # shellcheck disable=SC2086
  "$(dirname "$0")/java.sh" dev.flypaper.bench.CoverageStudy $study
done
