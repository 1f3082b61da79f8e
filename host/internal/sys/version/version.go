// Package version holds the version of the program, and that of its files.
package version

// Version is stored with every result. The wheels and the archives take theirs from `search --version`.
// It is only ever shown: whether a file can be read depends on its format, and on its strategies' versions.
const Version = "0.3.0"

// Format is the version of every JSON file that this release writes.
const Format = 1
