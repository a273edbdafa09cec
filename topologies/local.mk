topologiesdir = $(pkgdatadir)/topologies
dist_topologies_DATA = topologies/backbone.json
dist_topologies_DATA += topologies/national-trunks.json
dist_topologies_DATA += topologies/offices.json
dist_topologies_DATA += topologies/growth-study.json
dist_topologies_DATA += topologies/calls.csv
EXTRA_DIST += topologies/make-calls.py
dist_topologies_DATA += topologies/sites.csv
dist_topologies_DATA += topologies/sites-traffic.csv

livedir = $(topologiesdir)/live
dist_live_DATA = topologies/live/isis.log
dist_live_DATA += topologies/live/inventory.xlsx
dist_live_DATA += topologies/live/counters.csv
dist_live_DATA += topologies/live/true-flows.csv
EXTRA_DIST += topologies/live/make.py
