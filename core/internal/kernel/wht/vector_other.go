//go:build !amd64 && !arm64

package wht

// vector returns nil, because only amd64 and arm64 have kernels.
func vector() *kernels { return nil }
