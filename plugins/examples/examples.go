// Package examples holds the two example strategies, which `search plugin new` copies.
package examples

import "embed"

// Files holds the folders hillclimb, in Go, and python.
//
//go:embed hillclimb/*.go hillclimb/*.toml python/*.py python/*.toml python/*.txt
var Files embed.FS
