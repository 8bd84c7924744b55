ACLOCAL_AMFLAGS = -I autotools/m4
AM_CPPFLAGS = -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -D_DARWIN_C_SOURCE -I$(srcdir)/plugin $(DEPS_CFLAGS)
AM_CFLAGS = -std=c23 -fvisibility=hidden -ffp-contract=fast $(STRICT_CFLAGS)

noinst_LTLIBRARIES = libtrusted.la libcommon.la libcore.la

# All that a verdict rests on. pncycle-verify links this and the programs' common part, and no other.
libtrusted_la_SOURCES =
libtrusted_la_LIBADD = $(DEPS_LIBS) -lm

# The whole library with its internal symbols visible, for the command and the unit tests.
libcore_la_SOURCES =
libcore_la_LIBADD = libtrusted.la $(LP_SOLVE_LIBS) $(DEPS_LIBS)

lib_LTLIBRARIES = libpncycle.la
libpncycle_la_SOURCES =
libpncycle_la_LIBADD = libcore.la
libpncycle_la_LDFLAGS = -version-info 2:0:0 -no-undefined $(HIDE_LDFLAGS)
include_HEADERS = plugin/pncycle.h plugin/pncycle_extras.h
pkgconfig_DATA = pncycle.pc

# Linked statically, so that they start fast and run from the build directory.
bin_PROGRAMS = pncycle pncycle-verify
pncycle_verify_LDADD = libcommon.la libtrusted.la
pncycle_LDADD = libcommon.la libcore.la

dist_man_MANS = docs/pncycle.1 docs/pncycle-verify.1
dist_pkgdata_DATA = docs/report.schema.json
EXTRA_DIST = README.md .ci .clang-format .clang-tidy .flake8 autotools/install-packages \
  autotools/make-wheel autotools/packages autotools/run \
  $(srcdir)/docs/*.md $(srcdir)/docs/*.svg docs/examples/cyclic.py models

include plugin/base/Makefile.inc
include plugin/net/Makefile.inc
include plugin/checker/Makefile.inc
include pnml/Makefile.inc
include plugin/linear/Makefile.inc
include plugin/core/Makefile.inc
include plugin/search/Makefile.inc
include plugin/output/Makefile.inc
include plugin/questions/Makefile.inc
include plugin/cli/Makefile.inc
include plugin/python/Makefile.inc
include tests/Makefile.inc
