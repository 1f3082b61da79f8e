package main

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"polarsearch/host/internal/command/report"
	"polarsearch/plugins/sdk"
)

// TestMain puts this binary on the PATH as search, and as the plugins that tests use.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"search": main,
		"faulty": faulty,
		"frozen": frozen,
		"newer":  func() { sdk.Serve(newerAnnealing()) },
	})
}

var root, _ = filepath.Abs("../../..")

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("ROOT", root)
			for _, name := range []string{"format1", "mishaps", "cases"} {
				err := os.CopyFS(filepath.Join(env.WorkDir, name), os.DirFS(filepath.Join("testdata", name)))
				if err != nil {
					return err
				}
			}
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// status N ARG... runs search, which must exit with N.
			"status": func(ts *testscript.TestScript, _ bool, args []string) {
				if err := ts.Exec("search", args[1:]...); err == nil || err.Error() != "exit status "+args[0] {
					ts.Fatalf("got %v, want exit status %s", err, args[0])
				}
			},
			// replace FILE OLD NEW changes the first OLD in a file.
			"replace": func(ts *testscript.TestScript, _ bool, args []string) {
				text := ts.ReadFile(args[0])
				if !strings.Contains(text, args[1]) {
					ts.Fatalf("%s lacks %s", args[0], args[1])
				}
				ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(strings.Replace(text, args[1], args[2], 1)), 0o666))
			},
		},
	})
}

// A desk is a folder in which a test runs commands.
type desk struct {
	*testing.T
	dir string
	env []string
}

func newDesk(t *testing.T) *desk { return &desk{T: t, dir: t.TempDir()} }

func (d *desk) write(name, text string) {
	d.Helper()
	if err := os.WriteFile(filepath.Join(d.dir, name), []byte(text), 0o666); err != nil {
		d.Fatal(err)
	}
}

func (d *desk) read(name string) string {
	data, _ := os.ReadFile(filepath.Join(d.dir, name))
	return string(data)
}

func (d *desk) command(words ...string) (cmd *exec.Cmd, stdout, stderr *bytes.Buffer) {
	cmd, stdout, stderr = exec.Command(words[0], words[1:]...), &bytes.Buffer{}, &bytes.Buffer{}
	cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr = d.dir, append(os.Environ(), d.env...), stdout, stderr
	return cmd, stdout, stderr
}

// run runs a command that must exit with the given status.
func (d *desk) run(status int, words ...string) (stdout, stderr string) {
	d.Helper()
	cmd, out, log := d.command(words...)
	if err := cmd.Run(); cmd.ProcessState.ExitCode() != status {
		d.Fatalf("%q: %v, want status %d\n%s%s", words, err, status, out, log)
	}
	return out.String(), log.String()
}

// search runs a search or a report that must succeed, and returns its summary.
func (d *desk) search(args ...string) (s report.Summary) {
	d.Helper()
	stdout, _ := d.run(0, append(append([]string{"search"}, args...), "--json")...)
	if err := json.Unmarshal([]byte(stdout), &s); err != nil {
		d.Fatal(err)
	}
	return s
}
