//go:build !amd64

package guard

// Only amd64 has a kernel.
var clearAt = clearAtGo
