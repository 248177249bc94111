#!/usr/bin/env bash
# The size study in docs/validation.md: the samples in each cell, and the replicates of each.
set -euo pipefail
"$(dirname "$0")/java.sh" dev.flypaper.bench.SizeStudy 1000 199
