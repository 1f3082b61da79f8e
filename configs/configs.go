// Package configs holds the ready runs, so that an installed program needs no files.
package configs

import "embed"

// Files holds each config under its name, such as m7.toml.
//
//go:embed *.toml
var Files embed.FS
