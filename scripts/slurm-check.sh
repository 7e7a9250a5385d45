#!/usr/bin/env bash
# Tries slurm-submit.sh on a private one-node Slurm, and compares its records with a straight run's.
#
#   sudo scripts/slurm-check.sh target/release/nvep
#
# Needs root and Debian's slurm-wlm, munge and iproute2. The daemons run in a network namespace of
# their own, which has nothing but loopback, and keep all their files in a temporary folder.
set -euo pipefail

NVEP=$(realpath -- "${1:?usage: $0 NVEP}")
export NVEP
if [[ ${2:-} != --isolated ]]; then
    exec unshare --net -- "$0" "$NVEP" --isolated
fi
ip link set lo up
# With 127.0.0.1 alone, the resolver that Slurm uses takes the host to have no IPv4 at all.
ip address add 127.0.0.2/8 dev lo

scripts=$(dirname -- "$(realpath -- "$0")")
work=$(mktemp -d)
finish() {
    [[ $? -eq 0 ]] || tail -n 15 "$work"/*.log >&2
    jobs -p | xargs -r kill 2>/dev/null || true
    wait
    rm -rf -- "$work"
}
trap finish EXIT
chmod 755 "$work"
mkdir "$work/state" "$work/spool"

export SLURM_CONF=$work/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=nvep
SlurmctldHost=$(hostname -s)(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=node Default=YES State=UP
CONF

# Runs a command until it succeeds, for up to two minutes.
await() {
    for _ in $(seq 240); do
        if "$@"; then return; fi
        sleep 0.5
    done
    echo "gave up waiting for: $*" >&2
    exit 1
}
is_idle() { [[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]]; }
is_done() { [[ -z $(squeue --noheader) ]]; }

mungekey --create --keyfile="$work/munge.key"
munged --foreground --force --key-file="$work/munge.key" --socket="$work/munge.socket" \
    --pid-file="$work/munge.pid" --seed-file="$work/munge.seed" 2>"$work/munge.log" &
await test -S "$work/munge.socket"
slurmctld -D 2>"$work/slurmctld.log" &
slurmd -D -N node 2>"$work/slurmd.log" &
await is_idle

experiment=$scripts/../experiments/example.toml
out="$work/it's a \$study"
"$scripts/slurm-submit.sh" "$experiment" "$out" 4 --time=5 --array=%2 >/dev/null
await is_done
cat "$out"/logs/*.log
"$NVEP" run "$experiment" --out "$work/straight"
# Timings are the only numbers with nine decimals between commas.
untimed() { sed -E 's/,[0-9]+\.[0-9]{9},([0-9 ]+,)1:/,\1/' "$1/runs.csv" "$1/doe.csv"; }
untimed "$out" >"$work/merged.csv"
untimed "$work/straight" | cmp - "$work/merged.csv"
echo "Slurm's merged records equal those of a straight run."
