EXTRA_DIST += tests/cli/harness.bash
dist_check_SCRIPTS += tests/cli/erlang.sh
