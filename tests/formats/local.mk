EXTRA_DIST += tests/formats/1
