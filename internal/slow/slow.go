// Package slow marks the tests that `make test` leaves to `make integration`.
package slow

import "testing"

// Test skips the test or subtest under -short. It is for one that takes about a second of processor
// time or more, or that waits for seconds on the real clock. A test whose cases grow may call it
// before the first slow one, since a failure of the earlier cases still counts.
func Test(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("it is slow; `make integration` runs it, and so does `go test` without -short")
	}
}
