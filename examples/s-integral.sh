#!/usr/bin/env bash
# Pethő, Zimmer, Gebel and Herrmann, "Computing all S-integral points on elliptic curves": §7.
# The paper lists one of each pair (x, ±y). Further arguments, such as --explain, go to ellog.
set -euo pipefail
ellog=${ELLOG:-$(dirname "${BASH_SOURCE[0]}")/../scripts/run}

"$ellog" solve 'y^2 = x^3 - 172x + 505' "$@"
echo
"$ellog" solve 'y^2 = x^3 - 172x + 505' --primes 3,5,7 "$@"
