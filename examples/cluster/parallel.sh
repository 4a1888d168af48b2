#!/usr/bin/env bash
# Runs a command in shards with GNU parallel, and merges them:
#   parallel.sh 8 ratio auction.txt --model secretary --trials 1000000
# For several machines, put parallel's own options in $PARALLEL, such as --sshloginfile and --workdir.
set -euo pipefail
count=$1
shift
shards=$(mktemp -d shards-XXXXXX)

# A shard exits 1 or 3 for its own verdict, and merge names any that is missing.
seq "$count" |
  parallel --quote --results "$shards/{}.json.out" \
    prophet-check "$@" --shard "{}/$count" --workers 1 --json >/dev/null || true
prophet-check merge "$shards"/*.json.out
