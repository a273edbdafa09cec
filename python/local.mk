# pip installs the package, and make does not.
EXTRA_DIST += python/MANIFEST.in python/backend.py python/make_stub.py python/pyproject.toml
EXTRA_DIST += python/netdim/__init__.py
EXTRA_DIST += python/netdim/_commands.py
EXTRA_DIST += python/netdim/_commands.pyi
EXTRA_DIST += python/netdim/_errors.py
EXTRA_DIST += python/netdim/_inputs.py
EXTRA_DIST += python/netdim/_library.py
EXTRA_DIST += python/netdim/_listing.py
EXTRA_DIST += python/netdim/_results.py
EXTRA_DIST += python/netdim/_values.py
EXTRA_DIST += python/netdim/py.typed

.PHONY: update-python-stub
update-interface: update-python-stub
update-python-stub: lib/$(library)
	NETDIM_LIBRARY=lib/$(library) python3 -B $(srcdir)/python/make_stub.py >stub.tmp
	mv stub.tmp $(srcdir)/python/netdim/_commands.pyi
