#!/bin/sh
# tests/installed.sh BINDIR LIBDIR DATADIR [PYTHON]: uses an installation as its users would. That
# Python must find the package by itself.
set -eu

root=$(CDPATH='' cd -- "$(dirname -- "$0")/.." && pwd)
bindir=$1 libdir=$2 datadir=$3
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
cp "$root/models/enzyme.pnml" model.pnml
export PATH="$bindir:$PATH" PKG_CONFIG_PATH="$libdir/pkgconfig"

expect() {
  what=$1
  shift
  "$@" >out && grep -q "$what" out && return
  echo "installed.sh: '$*' did not give '$what'" >&2
  exit 1
}

expect ': structurally cyclic' "$bindir/pncycle" check model.pnml
pncycle check model.pnml --format json -o report.json
expect ': accepted: ' "$bindir/pncycle-verify" model.pnml report.json --question check
expect '^catalyse$' python3 "$root/docs/examples/cyclic.py" model.pnml
expect ' TRUE ' env -u PNCYCLE BK_EXAMINATION=InitialCyclicity "$datadir/pncycle/BenchKit_head.sh"
expect 'pncycle-report/1' cat "$datadir/pncycle/report.schema.json"
expect '^complete ' cat "$datadir/bash-completion/completions/pncycle"
expect '^.TH PNCYCLE 1' cat "$datadir/man/man1/pncycle.1"

# shellcheck disable=SC2046
if [ -f "$libdir/libpncycle.so" ]; then
  ${CC:-cc} "$root/docs/examples/cyclic.c" $(pkg-config --cflags --libs pncycle) -o shared
  expect '^catalyse$' env LD_LIBRARY_PATH="$libdir" ./shared model.pnml
  [ $# -lt 4 ] || expect catalyse env -i "$4" -B -c 'import pncycle; print(pncycle.read("model.pnml").check().cyclic)'
  # Exactly the header's functions are exported.
  nm -D --defined-only "$libdir/libpncycle.so" | awk '{ print $3 }' | sort >exported
  cat "$root"/plugin/pncycle*.h | tr -d '\n' | grep -o 'PNC_API [a-z][^(;#]*(' | grep -o 'pnc_[a-z_]*($' |
    tr -d '(' | sort | diff - exported
fi
# shellcheck disable=SC2046
if [ -f "$libdir/libpncycle.a" ]; then
  # The C library warns of each function that would load another.
  ${CC:-cc} -static "$root/docs/examples/cyclic.c" $(pkg-config --static --cflags --libs pncycle) -o static 2>log ||
    { cat log >&2 && exit 1; }
  expect '^catalyse$' ./static model.pnml
  if nm -g --defined-only "$libdir/libpncycle.a" | awk 'NF == 3 { print $3 }' | grep -v '^pnc_'; then
    echo "installed.sh: the static library defines these names outside pnc_" >&2
    exit 1
  fi
fi
echo "the installation works"
