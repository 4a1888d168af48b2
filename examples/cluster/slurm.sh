#!/usr/bin/env bash
# Submits a command as a Slurm job array, and a job that merges it into merged.json:
#   slurm.sh 100 ratio auction.txt --model secretary --trials 100000000 --time 3000
# Run it in a folder that all nodes share. sbatch reads SBATCH_PARTITION and the like.
set -euo pipefail
count=$1
shift
shards=$(mktemp -d shards-XXXXXX)

# A requeued task goes on from its checkpoint.
array=$(sbatch --parsable --requeue --array="1-$count" --output="$shards/%a.log" <<EOF
#!/usr/bin/env bash
prophet-check $(printf '%q ' "$@") --shard "\$SLURM_ARRAY_TASK_ID/$count" \
  --workers "\${SLURM_CPUS_PER_TASK:-1}" --json >"$shards/\$SLURM_ARRAY_TASK_ID.json"
EOF
)
sbatch --dependency="afterany:${array%%;*}" --output="$shards/merge.log" \
  --wrap="prophet-check merge $shards/*.json --json >merged.json"
