dist_pkgdata_SCRIPTS = data/netdim-parallel.sh data/netdim-slurm.sh
dist_pkgdata_DATA = data/codecs.csv

# Under the prefix, and not where pkg-config says, which only root could write to.
completionsdir = $(datadir)/bash-completion/completions
dist_completions_DATA = data/netdim.bash

cataloguesdir = $(pkgdatadir)/catalogues
dist_catalogues_DATA = data/catalogues/e1.json data/catalogues/ethernet.json \
    data/catalogues/t1-pri.json data/catalogues/t1.json

# The styles are joined in this order, and so are the scripts: each after those that it imports.
report_files = data/report/page.html data/report/land.txt
report_files += data/report/page.css
report_files += data/report/controls.css
report_files += data/report/overview.css
report_files += data/report/grid.css
report_files += data/report/map.css
report_files += data/report/panel.css
report_files += data/report/plots.css
report_files += data/report/media.css
report_files += data/report/dom.js
report_files += data/report/show.js
report_files += data/report/table.js
report_files += data/report/unpack.js
report_files += data/report/overview.js
report_files += data/report/rows.js
report_files += data/report/grid.js
report_files += data/report/forwarding.js
report_files += data/report/network.js
report_files += data/report/routes.js
report_files += data/report/views.js
report_files += data/report/measures.js
report_files += data/report/layout.js
report_files += data/report/geography.js
report_files += data/report/camera.js
report_files += data/report/labels.js
report_files += data/report/map.js
report_files += data/report/flow_panel.js
report_files += data/report/panels.js
report_files += data/report/forwarding_panels.js
report_files += data/report/painting.js
report_files += data/report/explorer.js
report_files += data/report/axis.js
report_files += data/report/chart.js
report_files += data/report/plots.js
report_files += data/report/network_plots.js
report_files += data/report/main.js
EXTRA_DIST += $(report_files) data/report/make-land.py data/report/tsconfig.json
EXTRA_DIST += package.json package-lock.json biome.json

# These are built into the library: see lib/base/data.h.
embedded_files = $(dist_catalogues_DATA) data/codecs.csv $(report_files)

nodist_lib_libinternal_a_SOURCES = data/embedded.c
CLEANFILES += data/embedded.c
EXTRA_DIST += data/embed.sh
data/embedded.c: data/embed.sh data/local.mk $(embedded_files)
	$(AM_V_GEN)$(MKDIR_P) data && \
	    $(SHELL) $(srcdir)/data/embed.sh $(srcdir) $(embedded_files) >$@.tmp && mv $@.tmp $@

schemadir = $(pkgdatadir)/schemas
dist_schema_DATA = data/schemas/network.schema.json data/schemas/study.schema.json
dist_schema_DATA += data/schemas/catalogue.schema.json
dist_schema_DATA += data/schemas/stations.schema.json
