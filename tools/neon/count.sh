#!/usr/bin/env bash
# Prints the arm64 instructions that each workload of core/internal/testkit/count executes, in plain Go and with NEON.
set -euo pipefail
cd "$(dirname "$0")/../.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

GOOS=linux GOARCH=arm64 CGO_ENABLED=0 go build -o "$work/count" ./core/internal/testkit/count

# qemu 8.1 gave this option a new name.
oneAtATime=-singlestep
if [[ $(qemu-aarch64 -h) == *-one-insn-per-tb* ]]; then
	oneAtATime=-one-insn-per-tb
fi

# The log has a line for each instruction: "Trace THREAD: ADDRESS [STATE] FUNCTION". Of Go's runtime only
# copying and clearing count, because its scheduler breaks in at times that depend on the clock.
GOMAXPROCS=1 GODEBUG=asyncpreemptoff=1 qemu-aarch64 "$oneAtATime" -d exec,nochain -D /dev/fd/3 \
	"$work/count" 3>&1 >"$work/names" |
	awk '
		$2 != "0:" { next }
		$5 == "main.begin" { count = 0; next }
		$5 == "main.end" { print count; next }
		$5 ~ /^(polarsearch\/|main\.|slices\.|math|runtime\.(memmove|memclr|duff))/ { count++ }
	' >"$work/counts"

echo '| one call | plain Go | NEON | ratio |'
echo '|---|---|---|---|'
paste "$work/names" - - <"$work/counts" | awk -F '\t' '{ printf "| %s | %d | %d | %.1f |\n", $1, $2, $3, $2 / $3 }'
