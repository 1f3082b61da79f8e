// Package examples holds the tutorial's strategies. `search plugin new` copies those in Files.
package examples

import "embed"

// Files holds the folders hillclimb, in Go, and python.
//
//go:embed hillclimb/*.go hillclimb/*.toml python/*.py python/*.toml python/*.txt
var Files embed.FS
