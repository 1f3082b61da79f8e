//go:build integration

package main

import (
	"fmt"
	"strings"
	"syscall"
	"testing"
)

func TestIntegrationEvalKeepsToItsLimitAndTheStatedOverhead(t *testing.T) {
	const megabyte = 1_000_000
	for _, c := range []struct {
		n        int
		function string
		limit    int64
	}{
		{n: 24, function: "Tr(x^7+a*x^11)", limit: 100 * megabyte},
		{n: 26, function: "Tr(x^7+a*x^11)", limit: 400 * megabyte},
		{n: 28, function: "x27*x0+x3*x4*x5", limit: 100 * megabyte},
	} {
		d := newDesk(t)
		d.write("f.txt", c.function)
		cmd, _, stderr := d.command("search", "eval", "f.txt", "--n", fmt.Sprint(c.n), "--max-memory", fmt.Sprint(c.limit))
		if err := cmd.Run(); err != nil {
			t.Fatalf("n = %d: %v\n%s", c.n, err, stderr)
		}

		peak := 1024 * cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss
		overhead := int64(64<<20 + 1<<c.n/2)
		t.Logf("n = %d: the peak is %.2f times the limit", c.n, float64(peak)/float64(c.limit))
		if peak > c.limit+overhead {
			t.Errorf("n = %d: the peak is %d bytes, with a limit of %d and an overhead of %d", c.n, peak, c.limit, overhead)
		}
	}
}

func TestIntegrationWorkThatAUlimitForbidsIsLeftOut(t *testing.T) {
	for _, ulimit := range []string{"ulimit -v 2000000", "ulimit -d 900000"} {
		d := newDesk(t)
		d.write("f.txt", "x27*x0+x3*x4*x5")
		stdout, stderr := d.run(0, "sh", "-c", ulimit+" && exec search eval f.txt")
		if !strings.Contains(stdout, "Left out") || !strings.Contains(stderr, ulimit[:len("ulimit -v")]) {
			t.Errorf("%s:\n%s%s", ulimit, stdout, stderr)
		}
	}
}
