dist_check_SCRIPTS += tests/python/package.sh
EXTRA_DIST += tests/python/common.py
EXTRA_DIST += tests/python/test_commands.py
EXTRA_DIST += tests/python/test_inputs.py
EXTRA_DIST += tests/python/test_results.py
EXTRA_DIST += tests/python/test_stopping.py
