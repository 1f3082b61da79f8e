//go:build integration

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
)

// These tests need Python with grpcio, Chromium and Slurm, and fail without them.

// blocks returns the tutorial's code blocks in one language.
func blocks(t *testing.T, language string) (found []string) {
	tutorial := (&desk{T: t, dir: root}).read("docs/tutorial.md")
	for _, m := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(tutorial, -1) {
		found = append(found, m[1])
	}
	if found == nil {
		t.Fatalf("the tutorial has no %s block", language)
	}
	return found
}

func TestIntegrationTutorial(t *testing.T) {
	d := watched(t)
	d.env = append(d.env, "POLARSEARCH="+root)
	var output string
	for _, commands := range blocks(t, "sh") {
		stdout, _ := d.run(0, "sh", "-ec", commands)
		if output += stdout; strings.Count(commands, "\n") > 5 {
			t.Errorf("these are over five commands:\n%s", commands)
		}
	}
	if strings.Count(output, "good function            yes") != 2 || strings.Count(output, "ok           same output after a restart") != 2 {
		t.Errorf("got %s", output)
	}
	sources := map[string]string{
		"go":     d.read("mine/main.go") + d.read("gradient/main.go"),
		"python": d.read("pymine/strategy.py"),
	}
	for language, source := range sources {
		for _, code := range blocks(t, language) {
			if !strings.Contains(source, code) {
				t.Errorf("the examples lack the tutorial's\n%s", code)
			}
		}
	}
	python := regexp.MustCompile(`command = \["([^"]+)"`).FindStringSubmatch(d.read("pymine/config.toml"))[1]
	d.run(0, "sh", "-ec", `cd mine; go test; cd ../gradient; go test; cd ../pymine; "$0" -m unittest`, python)

	// Python's plugins, too, end with a host that is killed.
	cmd, _ := d.start("killed", "--config", "pymine/config.toml", "--rounds", "1000000", "--workers", "2")
	d.killHost(cmd, 3)
}

func TestIntegrationThePythonExampleTakesAStartWithAnyNumberOfPoints(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	d.run(0, "search", "plugin", "new", "pymine", "--lang", "python")
	_, strategy, _ := strings.Cut(d.read("pymine/config.toml"), "[[strategy]]")
	start := filepath.Join(root, "records", "n11.json")
	const config = "n = 11\nrounds = 3\nstart = %q\nfamily.name = 'invariant'\n[[strategy]]\ntimeout = '20s'%s"
	d.write("pymine/config.toml", fmt.Sprintf(config, start, strategy))

	summary := d.search("--config", "pymine/config.toml")
	climber := summary.Strategies[len(summary.Strategies)-1]
	if climber.Rounds != 3 || climber.Dropped != "" {
		t.Errorf("got %+v", climber)
	}
}

// probe shows the page in a frame, and reports what the browser made of it.
const probe = `<!DOCTYPE html><iframe src="page.html" onload="
const page = this.contentDocument;
const drawn = [...page.images].filter(image => image.naturalWidth > 0).length;
const named = [...page.querySelectorAll('td')].some(cell => cell.textContent === '<scr' + 'ipt>alert(1)');
document.title = ['drawn', drawn, 'scripts', page.scripts.length, 'named', named].join(' ')"></iframe>`

func TestIntegrationPage(t *testing.T) {
	t.Parallel()
	for _, m := range []int{7, 10} {
		d := newDesk(t)
		d.write("c.toml", fmt.Sprintf("m = %d\nrounds = 3\nrequire.finish = false\n[[strategy]]\nname = 'kloosterman'\nsteps = 100000\n"+
			"[[strategy]]\nname = '<script>alert(1)'\ncommand = ['faulty', 'none']\n", m))
		d.write("probe.html", probe)
		d.run(0, "search", "--config", "c.toml", "--out", "run")
		d.run(0, "search", "report", "run", "--html", "page.html")
		command := []string{
			"chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
			"--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND", "--allow-file-access-from-files",
			"--user-data-dir=" + filepath.Join(d.dir, "profile"), "--enable-logging=stderr", "--dump-dom",
		}
		if os.Geteuid() == 0 {
			command = append(command, "--no-sandbox")
		}
		dom, log := d.run(0, append(command, "file://"+filepath.Join(d.dir, "probe.html"))...)
		if !strings.Contains(dom, "<title>drawn 4 scripts 0 named true</title>") || strings.Contains(log, "CONSOLE") {
			t.Errorf("m = %d: %s\n%s", m, dom, log)
		}
		// The page's policy turns any use of the network into a console error, which this would see.
		d.write("page.html", strings.Replace(d.read("page.html"), "<body>", `<body><img src="other.png">`, 1))
		if _, log := d.run(0, append(command, "file://"+filepath.Join(d.dir, "page.html"))...); !strings.Contains(log, "CONSOLE") {
			t.Errorf("a refused request went unseen: %s", log)
		}
	}
}

func TestIntegrationARunSurvivesFiftyKills(t *testing.T) {
	t.Parallel()
	killRun(t, 50)
}

func TestIntegrationSlurm(t *testing.T) {
	d, script := newDesk(t), filepath.Join(root, ".ci/slurm-local.sh")
	state, _ := d.run(0, script, "start")
	state = strings.TrimSpace(state)
	t.Cleanup(func() { d.run(0, script, "stop", state) })
	d.env = []string{"SLURM_CONF=" + state + "/slurm.conf"}

	const config, out = `it's "$HOME" #1.toml`, "a 'b' \"c\" $(touch d) `e` 100%j #f"
	d.write(config, "m = 7\nrounds = 40\n[[strategy]]\nname = 'annealing'\nwalkers = 3\n[[strategy]]\nname = 'random'\nwalkers = 1\n")
	want := d.search("--config", config)
	stdout, _ := d.run(0, "search", "slurm", "--config", config, "--shards", "4", "--out", out, "--partition", "main", "--time", "10", "--", "--comment", "a b")
	job := regexp.MustCompile(`job (\d+)`).FindStringSubmatch(stdout)[1]

	d.await(time.Minute, "task 1 to begin", func() bool { return d.read(out+"/shard-1-of-4/best.hex") != "" })
	d.run(0, "scancel", "--batch", "--signal=USR1", job+"_1")
	d.await(4*time.Minute, "the array to end", func() bool {
		time.Sleep(500 * time.Millisecond)
		queue, _ := d.run(0, "squeue", "--noheader")
		return queue == ""
	})
	var starts []int
	for task := range 4 {
		starts = append(starts, strings.Count(d.read(fmt.Sprintf("%s/slurm-%d.log", out, task)), "writing to"))
	}
	if log := d.read(out + "/slurm-1.log"); !slices.Equal(starts, []int{1, 2, 1, 1}) || !strings.Contains(log, "stopped; go on with") || strings.Contains(log, "search:") {
		t.Errorf("the tasks started %v times, and task 1 said\n%s", starts, log)
	}
	if got := d.search("report", out); !got.Finished || !reflect.DeepEqual(got.Best, want.Best) || !reflect.DeepEqual(got.Top, want.Top) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
