#!/usr/bin/env bash
# Gebel, Pethő and Zimmer, "On Mordell's equation": Tables I to IX and the three graphs.
#
#   examples/mordell.sh [FOLDER [BOUND]]
#
# FOLDER/large/ covers |k| <= BOUND (100000) and holds Tables I, II and VII to IX. FOLDER/small/ covers a
# tenth of that, with Sha, and holds Tables III to VI. Run it again to resume.
set -euo pipefail
ellog=${ELLOG:-$(dirname "${BASH_SOURCE[0]}")/../scripts/run}
folder=${1:-mordell}
bound=${2:-100000}

sweep() {
    local name=$1 bound=$2 option=$3
    # Status 3 says that some line is unproved, which the report shows.
    "$ellog" family 'y^2 = x^3 + k' "k=-$bound..$bound" "$option" --out "$folder/$name.jsonl" || (($? == 3))
    "$ellog" report "$folder/$name.jsonl" --out "$folder/$name"
}

mkdir -p "$folder"
sweep small $((bound / 10)) --sha
sweep large "$bound" --ranks
