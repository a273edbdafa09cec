# `.ci/run report_in_chromium` runs these, and `make check` does not: they need Node and Chromium.
EXTRA_DIST += tests/page/all.test.js
EXTRA_DIST += tests/page/choosing.js
EXTRA_DIST += tests/page/commands.js
EXTRA_DIST += tests/page/harness.js
EXTRA_DIST += tests/page/map.js
EXTRA_DIST += tests/page/names.js
EXTRA_DIST += tests/page/routes.js
EXTRA_DIST += tests/page/tables.js
EXTRA_DIST += tests/page/forwarding.js
EXTRA_DIST += tests/page/groups.js
