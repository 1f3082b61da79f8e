//go:build unix

package process

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"polarsearch/internal/slow"
)

// playHost makes two calls, and prints what the plugin prints.
func playHost(role string) {
	pool := &Pool{Command: play(role), Show: func(line string) { fmt.Println(line) }}
	defer pool.Close()
	for range 2 {
		if err := pool.Call(context.Background(), 4*time.Second, round); err != nil {
			fmt.Println(err)
			return
		}
	}
	fmt.Println("both calls were answered")
}

func TestASuspensionIsNoFaultOfThePlugin(t *testing.T) {
	slow.Test(t)
	type test struct {
		role      string
		pluginToo bool
	}
	tests := []test{
		{role: "slow-start"},
		{role: "slow-start", pluginToo: true},
		{role: "slow-call"},
		{role: "slow-call", pluginToo: true},
		{role: "impatient"},
	}
	together(t, tests, func(t *testing.T, test test) {
		command := play("host", test.role)
		host := exec.CommandContext(t.Context(), command[0], command[1:]...)
		host.Stderr = os.Stderr
		stdout, err := host.StdoutPipe()
		if err != nil {
			t.Fatal(err)
		}
		if err := host.Start(); err != nil {
			t.Fatal(err)
		}

		// The plugin prints its number when it is at the moment that its role names.
		output := bufio.NewReader(stdout)
		var plugin int
		if _, err := fmt.Fscanln(output, &plugin); err != nil {
			t.Fatal(err)
		}
		suspended := []int{host.Process.Pid}
		if test.pluginToo {
			suspended = append(suspended, plugin)
		}
		for _, pid := range suspended {
			_ = syscall.Kill(pid, syscall.SIGSTOP)
		}
		time.Sleep(longWork)
		for _, pid := range suspended {
			_ = syscall.Kill(pid, syscall.SIGCONT)
		}

		rest, _ := io.ReadAll(output)
		err = host.Wait()
		if err != nil || !strings.Contains(string(rest), "both calls were answered") {
			t.Errorf("the host said %q (%v)", rest, err)
		}
	})
}
