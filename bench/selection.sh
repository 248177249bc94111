#!/usr/bin/env bash
# The study of the search over forms in docs/validation.md: the samples in each cell, and the replicates of each.
set -euo pipefail
"$(dirname "$0")/java.sh" dev.flypaper.bench.SelectionStudy 1000 199
