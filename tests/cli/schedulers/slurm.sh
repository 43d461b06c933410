#!/usr/bin/env bash
# usage: slurm.sh BUILD
# The Slurm examples of docs/shares.md and docs/lab.md, on a Slurm of one node that this starts. It
# needs root. Everything runs in namespaces of its own, whose only address is the loopback one, and
# whose processes end with the script.
set -euo pipefail
if [[ $$ != 1 ]]; then
    exec timeout --signal KILL 300 unshare --net --uts --pid --fork --kill-child --mount-proc "$0" "$@"
fi
PATH=$(realpath "$1"):$PATH:/usr/sbin
# shellcheck source=tests/cli/schedulers/check.sh
. "$(dirname "$0")/check.sh"
enter_folder
daemons=()
finish() {
    local status=$?
    kill "${daemons[@]}" || true
    wait
    ((status == 0)) || tail -n 20 ./*.log ./*.out
    rm -rf "$work"
}
trap finish EXIT
ip link set lo up
# Slurm resolves no address on a machine that has only 127.0.0.1.
ip address add 127.0.0.2/8 dev lo
hostname localhost

export SLURM_CONF=$work/slurm.conf
cat >slurm.conf <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/pgid
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4
PartitionName=all Nodes=localhost Default=YES
END
mkdir state spool
mungekey --create --keyfile munge.key
munged --foreground --force --key-file munge.key --socket "$work/munge.socket" \
    --pid-file munge.pid --seed-file munge.seed 2>munge.log &
daemons+=($!)
until [[ -S munge.socket ]]; do sleep 0.1; done
slurmctld -D >slurmctld.log 2>&1 &
daemons+=($!)
slurmd -D >slurmd.log 2>&1 &
daemons+=($!)
for _ in $(seq 30); do
    [[ $(timeout 1 sinfo --noheader --format %t) != idle ]] || break
    sleep 1
done
test "$(timeout 5 sinfo --noheader --format %t)" = idle
sinfo --version

share='eigball eig A.mtx --digits 50 --shard auto'
job=$(sbatch --parsable --array=1-7 --wrap "$share --parts array")
sbatch --quiet --wait --dependency="afterok:$job" --wrap 'eigball merge array --vectors V.mtx >values.txt'
test "$(wc -l <values.txt)" -eq 24
check array 7 'a Slurm array'
# shellcheck disable=SC2086 # a command
srun -n 3 $share --parts ranks
check ranks 3 srun
sbatch --quiet --wait --array=0-1 --ntasks=2 --wrap "srun $share --parts both"
check both 4 'srun within an array'
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_oob_tcp_if_include=lo
sbatch --quiet --wait --ntasks=4 --wrap "mpirun --bind-to none $share --parts mpi"
check mpi 4 'mpirun within a batch job'

sweep='eigball-lab sweep dc --n 16:32:x2 --seeds 5'
# shellcheck disable=SC2016 # the task expands these
sbatch --quiet --wait --array=1-8 \
    --wrap "$sweep"' --shard $SLURM_ARRAY_TASK_ID/8 --out shard-$SLURM_ARRAY_TASK_ID.csv'
eigball-lab merge shard-*.csv | cut -d, -f1-9,11- | diff - <($sweep | cut -d, -f1-9,11-)
echo "8 shards of a sweep under a Slurm array equal the plain sweep"
