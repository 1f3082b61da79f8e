// Package version holds the program's version.
package version

// Version is stored with every result. The Makefile reads it from this line.
const Version = "0.1.0"
