#!/usr/bin/env bash
# Stroeker and de Weger, "Solving elliptic diophantine equations: the general cubic case": Theorems 1 to 8.
# Further arguments, such as --explain, go to ellog.
set -euo pipefail
here=$(dirname "${BASH_SOURCE[0]}")
ellog=${ELLOG:-$here/../scripts/run}

tail -n +2 "$here/general-cubic.tsv" | while IFS=$'\t' read -r label equation; do
    printf '== %s\n\n' "$label"
    "$ellog" solve "$equation" "$@"
    echo
done
