#!/usr/bin/env bash
# Runs examples/slurm on a one-node Slurm, in namespaces whose only network is loopback. Needs root.
set -euo pipefail
cd "$(dirname "$0")/../../.."
if [ "${1:-}" != inside ]; then
  # Every daemon ends with the namespace's first process.
  exec unshare --net --uts --pid --fork --kill-child --mount-proc timeout 600 bash tests/tools/slurm/run.sh inside
fi
source tests/tools/service.sh
ip link set lo up
# Slurm resolves no name, even 127.0.0.1, on a host that has no other address.
ip address add 127.0.0.2/8 dev lo
hostname localhost
chmod 755 "$WORK"

mungekey --create --keyfile "$WORK/key"
munged --force --key-file "$WORK/key" --socket "$WORK/munge" --pid-file "$WORK/munge.pid" \
  --log-file "$WORK/munge.log" --seed-file "$WORK/seed"
export SLURM_CONF=$WORK/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
AuthInfo=socket=$WORK/munge
SlurmUser=root
StateSaveLocation=$WORK/state
SlurmdSpoolDir=$WORK/spool
SlurmctldPidFile=$WORK/slurmctld.pid
SlurmdPidFile=$WORK/slurmd.pid
SlurmctldLogFile=$WORK/slurmctld.log
SlurmdLogFile=$WORK/slurmd.log
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=localhost Default=YES
CONF
mkdir "$WORK/state" "$WORK/spool"
slurmctld
slurmd

# The second run finds the parts of the first in its folder.
for tasks in 5 2; do
  RSQRT=$RSQRT_BIN examples/slurm/submit.sh examples/sweep.json "$tasks" "$WORK/out" ||
    { tail "$WORK"/*.log "$WORK"/out/*.log; fail "the job array failed"; }
  "$RSQRT_BIN" sweep examples/sweep.json | cmp - "$WORK/out/results.csv"
  echo "$tasks Slurm tasks gave exactly the unsharded result"
done
