#!/usr/bin/env bash
# usage: local.sh EIGBALL
# The examples of docs/shares.md for GNU parallel and Open MPI, on this machine.
set -euo pipefail
PATH=$(dirname "$(realpath "$1")"):$PATH
# shellcheck source=tests/cli/schedulers/check.sh
. "$(dirname "$0")/check.sh"
enter_folder
trap 'rm -rf "$work"' EXIT

# shellcheck disable=SC2046,SC1083 # one word a share
parallel eigball eig A.mtx --digits 50 --threads 1 --shard {}/7 --parts parallel ::: $(seq 7)
check parallel 7 'GNU parallel'

# More ranks than cores, perhaps as root, and with no need of ssh or a network.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_plm=isolated
export OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_oob_tcp_if_include=lo
timeout 60 mpirun -n 5 eigball eig A.mtx --digits 50 --threads 1 --shard auto --parts mpi
check mpi 5 mpirun
rm mpi/2-of-5.part
timeout 60 mpirun -n 5 eigball eig A.mtx --digits 50 --threads 1 --shard auto --parts mpi 2>said
test "$(grep -c 'finished already' said)" -eq 4
check mpi 5 'a second mpirun'
