topologiesdir = $(pkgdatadir)/topologies
dist_topologies_DATA = topologies/backbone.json
dist_topologies_DATA += topologies/national-trunks.json
dist_topologies_DATA += topologies/offices.json
dist_topologies_DATA += topologies/growth-study.json
dist_topologies_DATA += topologies/calls.csv
EXTRA_DIST += topologies/make-calls.py
