// Package version holds the program's version.
package version

// Version is stored with every result. The wheels and the archives take theirs from `search --version`.
// It is only ever shown: whether a file can be read depends on its format, and on its strategies' versions.
const Version = "0.3.0"
