#!/usr/bin/env bash
# Runs tools/cluster/check-slurm.sh on a real one-node Slurm, and compares its results with those of
# one plain run. Needs root and build/knotwise.
#
# The cluster lives in namespaces of its own. Its only network is their loopback, so nothing outside
# can reach it, and its daemons cannot outlive this script.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

if [ "${1:-}" != --inside ]; then
    # shellcheck source=tools/packages.sh
    . "$root/tools/packages.sh"
    if [ "$(id -u)" != 0 ]; then
        echo "slurmd needs root: sudo $0" >&2
        exit 2
    fi
    need slurm-wlm iproute2
    folder=$(mktemp -d)
    trap 'rm -rf "$folder"' EXIT
    unshare --net --uts --pid --mount-proc --kill-child "$0" --inside "$folder"
    exit
fi

cd "$2"
export SLURM_CONF=$PWD/slurm.conf KNOTWISE=$root/build/knotwise

start_cluster() {
    hostname localhost
    ip link set lo up
    # The resolver takes a machine that has only 127.0.0.1 for one with no IPv4 at all.
    ip address add 127.0.0.2/8 dev lo
    mkdir state spool
    cat >slurm.conf <<END
ClusterName=knotwise
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$PWD/munge.socket
StateSaveLocation=$PWD/state
SlurmdSpoolDir=$PWD/spool
SlurmctldPidFile=$PWD/slurmctld.pid
SlurmdPidFile=$PWD/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MpiDefault=none
MailProg=/bin/true
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=localhost Default=YES State=UP
END
    mungekey --create --keyfile munge.key
    munged --foreground --force --key-file munge.key --socket "$PWD/munge.socket" \
        --pid-file munge.pid --seed-file munge.seed 2>munged.log &
    wait_for test -S munge.socket
    slurmctld -D 2>slurmctld.log &
    slurmd -D 2>slurmd.log &
    wait_for is_idle
}

is_idle() {
    [ "$(sinfo --noheader --format %t 2>/dev/null)" = idle ]
}

wait_for() {
    until "$@"; do
        if [ $SECONDS -gt 60 ]; then
            tail ./*.log >&2
            exit 1
        fi
        sleep 0.2
    done
}

start_cluster
ss --listening --tcp --numeric

want=0 got=0
"$KNOTWISE" check "$root/testdata" -o plain.jsonl || want=$?
WAIT=1 timeout 120 "$root/tools/cluster/check-slurm.sh" 3 merged.jsonl "$root/testdata" || got=$?
scontrol --oneliner show jobs | grep -Eo '^JobId=\S+|JobName=\S+|JobState=\S+' | paste - - -
scontrol shutdown

cat merged.jsonl.log
cmp plain.jsonl merged.jsonl
[ $got = $want ]
echo "Slurm gave the $(wc -l <merged.jsonl) results of one run, and its exit status, $got."
