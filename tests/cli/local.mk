EXTRA_DIST += tests/cli/harness.bash
dist_check_SCRIPTS += tests/cli/demands.sh
dist_check_SCRIPTS += tests/cli/batch.sh
dist_check_SCRIPTS += tests/cli/erlang.sh
dist_check_SCRIPTS += tests/cli/manual.sh
dist_check_SCRIPTS += tests/cli/network_options.sh
dist_check_SCRIPTS += tests/cli/usage.sh
dist_check_SCRIPTS += tests/cli/whatif.sh
