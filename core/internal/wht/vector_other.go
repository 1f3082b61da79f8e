//go:build !amd64

package wht

func vector() *kernels { return nil }
