#!/bin/sh
# tests/wheel.sh WHEEL: it answers in a fresh environment that can load none of the system's copies
# of the libraries that it carries. Needs user namespaces, or root.
set -eu

root=$(CDPATH='' cd -- "$(dirname -- "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
/usr/bin/python3 -m venv "$work/venv"
"$work/venv/bin/pip" install -q --no-index "$1"
cd "$work"
site=$(echo "$work"/venv/lib/python3*/site-packages)
test -s "$site"/pncycle-*.dist-info/licenses/libgmp10
test -s "$site"/pncycle-*.dist-info/licenses/liblpsolve55-dev

# An empty file covers each copy.
basename -a "$site"/pncycle.libs/* | sed -E 's/-[0-9a-f]{8}\.so/.so/' |
  xargs -I NAME find /usr/lib/ -name NAME -type f >copies
cat >inside <<END
while read -r copy; do mount --bind /dev/null "\$copy"; done <copies
if venv/bin/python -c 'import ctypes; ctypes.CDLL("libxml2.so.2")' 2>/dev/null; then exit 1; fi
venv/bin/pncycle sound '$root/models/orders.pnml' --format json -o report.json
venv/bin/pncycle-verify '$root/models/orders.pnml' report.json --question sound --expect no
venv/bin/python -c 'import pncycle; assert pncycle.read("$root/models/enzyme.pnml").check(support="all")'
END
env -i PATH=/usr/bin:/bin unshare --map-root-user --mount sh -e inside
echo "the wheel works"
