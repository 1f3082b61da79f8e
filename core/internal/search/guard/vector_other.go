//go:build !amd64 && !arm64

package guard

// Only amd64 and arm64 have a kernel.
var clearAt = clearAtGo
