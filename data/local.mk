dist_pkgdata_SCRIPTS = data/netdim-parallel.sh data/netdim-slurm.sh
dist_pkgdata_DATA = data/codecs.csv

# Under the prefix, and not where pkg-config says, which only root could write to.
completionsdir = $(datadir)/bash-completion/completions
dist_completions_DATA = data/netdim.bash

cataloguesdir = $(pkgdatadir)/catalogues
dist_catalogues_DATA = data/catalogues/e1.json data/catalogues/ethernet.json \
    data/catalogues/t1-pri.json data/catalogues/t1.json

report_files = data/report/page.html data/report/style.css
EXTRA_DIST += $(report_files)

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
