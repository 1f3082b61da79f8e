#!/usr/bin/env bash
# Runs the arm64 kernels under qemu-user: the tests that hold them to their twins, and the search for a record.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

export GOOS=linux GOARCH=arm64 CGO_ENABLED=0
# This processor has Armv8.0 and no more, so a kernel that needs a later instruction fails.
export QEMU_CPU=cortex-a53

fail() {
	echo "arm64: $1" >&2
	exit 1
}

# qemu logs each piece of code, with its function's name, when it is first reached.
# mustHaveRun LOG PACKAGE KERNEL... therefore fails if the work was done in plain Go.
mustHaveRun() {
	local log=$1 package=$2 kernel
	shift 2
	for kernel; do
		grep -q "^IN: .*/$package\.$kernel\b" "$log" || fail "$package.$kernel never ran"
	done
	echo "$package ran $*"
}

for assembly in core/internal/*/*/kernels_arm64.s; do
	dir=$(dirname "$assembly")
	go vet "./$dir"
	go test -c -o "$work/test" "./$dir"
	(cd "$dir" && qemu-aarch64 -d in_asm -D "$work/test.log" "$work/test" -test.timeout 5m)

	mapfile -t kernels < <(sed -n 's/^TEXT ·\(\w*\)(SB).*/\1/p' "$assembly")
	((${#kernels[@]} > 0)) || fail "found no kernel in $assembly"
	mustHaveRun "$work/test.log" "$(basename "$dir")" "${kernels[@]}"
done

# This package has no kernel, but it computes in floating point, which must give the same path here.
go test -c -o "$work/test" ./core/internal/search/belief
qemu-aarch64 "$work/test" -test.v -test.run '^TestThePathIsTheSameEverywhere$' | grep -- '--- PASS' ||
	fail "belief takes another path"

# The host cannot start itself as a plugin without qemu, so the config's last strategy is given a command.
record=$root/records/n10
go build -o "$work/search" ./host/cmd/search
cd "$work"
cp "$record.toml" record.toml
echo 'command = ["qemu-aarch64", "-d", "in_asm", "-D", "plugin.log", "./search", "serve-strategy", "tabu"]' >>record.toml
qemu-aarch64 -d in_asm -D host.log ./search --config record.toml --out run --workers 1 >search.log 2>&1 ||
	fail "the search failed: $(cat search.log)"

cmp -s run/best.hex "$record.hex" || fail "the search found another function than $record.hex"
mustHaveRun plugin.log lanes weighNEON
mustHaveRun host.log wht leaf16NEON
mustHaveRun host.log gf2 mulAddNEON
echo "found $record.hex again"
