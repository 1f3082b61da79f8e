//go:build !amd64

package wht

// vector returns nil, because only amd64 has kernels.
func vector() *kernels { return nil }
