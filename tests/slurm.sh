#!/usr/bin/env bash
# Runs demo through a real single-node SLURM on loopback, and compares its tables with a local run's.
# It needs root and Debian, and refuses to run on a machine that has a SLURM of its own.
set -euo pipefail
cd "$(dirname "$0")/.."

conf=/etc/slurm/slurm.conf
[ "$(id -u)" = 0 ] || { echo "This test starts SLURM's daemons, so it needs root." >&2; exit 1; }
[ ! -e "$conf" ] || { echo "$conf exists. Run this test on a machine without a SLURM configuration." >&2; exit 1; }
if ! command -v slurmctld >/dev/null || ! command -v slurmd >/dev/null || ! command -v sbatch >/dev/null; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends slurmctld slurmd slurm-client
fi

work=$(mktemp -d)
daemons=()
stop() {
    [ ! -e "$conf" ] || timeout 10 scancel --user root 2>/dev/null || true
    [ ${#daemons[@]} = 0 ] || { kill "${daemons[@]}" 2>/dev/null || true; wait "${daemons[@]}" 2>/dev/null || true; }
    rm -f "$conf"
    rm -rf "$work"
}
trap stop EXIT

# The plugin stays out of .venv: wherever it is installed, a SLURM that is configured but down delays every start.
.venv/bin/python -m pip install --quiet --no-deps --target "$work/plugin" -r envs/requirements-slurm.txt

node=$(hostname -s)
mkdir -p "$work/state" "$work/spool" "$(dirname "$conf")"
cat > "$conf" <<CONF
ClusterName=floodfreq
SlurmctldHost=$node(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0
SlurmUser=root
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
SlurmdParameters=config_overrides
MinJobAge=600
NodeName=$node NodeAddr=127.0.0.1 CPUs=$(nproc) RealMemory=16000 State=UNKNOWN
PartitionName=all Nodes=ALL Default=YES State=UP
CONF
slurmctld -D > "$work/slurmctld.log" 2>&1 & daemons+=($!)
slurmd -D > "$work/slurmd.log" 2>&1 & daemons+=($!)
for _ in $(seq 30); do
    [ "$(sinfo --noheader --format %t 2>/dev/null)" != idle ] || break
    sleep 1
done
[ "$(sinfo --noheader --format %t)" = idle ] || { tail "$work"/*.log >&2; exit 1; }

PYTHONPATH="$work/plugin" .venv/bin/python -m floodfreq run demo --out "$work/slurm" --profile slurm -- \
    --slurm-status-command squeue --slurm-no-account --seconds-between-status-checks 2 \
    || { tail -n 40 "$work/slurm/logs/snakemake.log" >&2; exit 1; }
submitted=$(grep -c "has been submitted with SLURM jobid" "$work/slurm/logs/snakemake.log")

# LOCAL names a finished local run of the demo, to save making one.
local_run=${LOCAL:-$work/local}
[ -n "${LOCAL:-}" ] || .venv/bin/python -m floodfreq run demo --out "$local_run"
diff --recursive "$local_run/tables" "$work/slurm/tables"
echo "SLURM ran $submitted jobs, and all $(find "$work/slurm/tables" -name '*.csv' | wc -l) tables equal the local run's."
