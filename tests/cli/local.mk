EXTRA_DIST += tests/cli/harness.bash
