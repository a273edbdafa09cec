dist_pkgdata_SCRIPTS = data/netdim-parallel.sh data/netdim-slurm.sh
