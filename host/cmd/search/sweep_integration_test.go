//go:build integration

package main

import (
	"encoding/json"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/construct"
	"polarsearch/core/family"
	"polarsearch/host/internal/command/report"
)

func pick[T any](rng *rand.Rand, values ...T) T { return values[rng.IntN(len(values))] }

// sweptSettings draws some for a family. Many of them cannot work at the given n, which is the point.
func sweptSettings(rng *rand.Rand, name string, n int) string {
	switch name {
	case family.Polar:
		return pick(rng, "", "generator = 1", `shift = "free"`)
	case family.Band:
		return pick(rng, "", `subgroup = "U"`, `gap = "free"`, "f0 = 0")
	case family.Bent:
		symmetry := fmt.Sprint("symmetry = ", n/2)
		return pick(rng, "", `t = "free"`, "lines = 2", "rebase = 1", symmetry, symmetry+"\nrebase = 1")
	case family.Custom:
		base := pick(rng, "carlet-feng", "carlet-feng", "tu-deng", "dobbertin", "polar-unbalanced")
		return fmt.Sprintf("base = { construct = %q }\n", base) + pick(rng, "", "", `linear = "free"`, "symmetry = 2")
	case family.Blocks:
		return `frames = "frames.jsonl"` + pick(rng, "", "\nexact = false")
	}
	whole := fmt.Sprintf("multiplier = %d\nfrobenius = 1", 1<<n-1)
	return pick(rng, "", "", "multiplier = 3", whole, `group = "rotation"`, `group = "polar"`, "exact = true")
}

// sweptFrames returns two lines of blocks on Carlet and Feng's function.
func sweptFrames(t *testing.T, n int) string {
	base, err := construct.CarletFengN(n, 1)
	if err != nil {
		t.Fatal(err)
	}
	const line = `{"base": %q, "groups": [{"points": "zeros", "flips": %v}, {"points": "ones", "flips": %[2]v}]}` + "\n"
	return fmt.Sprintf(line, base.Hex(), n) + fmt.Sprintf(line, base.Hex(), `"any"`)
}

// sweptRequirements lists every way to ask for the requirements that are on or off.
func sweptRequirements() []string {
	all := []string{""}
	for _, key := range family.RequirementKeys() {
		values := []string{"false", "true"}
		if key.Least > 0 {
			continue
		}
		if key.Kind == family.IntegerKey {
			values = []string{"0", "1"}
		}

		var longer []string
		for _, lines := range all {
			for _, value := range values {
				longer = append(longer, lines+key.Name+" = "+value+"\n")
			}
		}
		all = longer
	}
	return all
}

// Every family meets every built-in strategy under every set of requirements, at a size and with settings that are drawn.
func TestIntegrationEveryConfigIsRefusedOrFindsOrSaysWhyNot(t *testing.T) {
	t.Parallel()
	strategies, err := builtins()
	if err != nil {
		t.Fatal(err)
	}

	rng := rand.New(rand.NewPCG(20, 20))
	byStatus := map[int]int{}
	adviceTried := map[string]bool{}
	for _, name := range family.Names() {
		for _, strategy := range strategies.Names {
			for _, require := range sweptRequirements() {
				n := pick(rng, 4, 5, 6, 6, 7, 8, 8, 9)
				if !slices.Contains(family.NamesAt(n), name) {
					n--
				}

				require += pick(rng, "", "", "", fmt.Sprintln("absolute_indicator =", 3<<n/4))

				const form = "n = %d\nrounds = 2\n[require]\n%s[family]\nname = %q\n%s\n" +
					"[[strategy]]\nname = %q\nwalkers = 1\nsteps = 300\n"
				config := fmt.Sprintf(form, n, require, name, sweptSettings(rng, name, n), strategy)
				byStatus[checkSwept(t, n, config, adviceTried)]++
			}
		}
	}

	t.Logf("%d found a function, %d found nothing, and %d were refused; %d pieces of advice were followed",
		byStatus[0], byStatus[exitFailed], byStatus[exitUsage], len(adviceTried))
	if min(byStatus[0], byStatus[exitFailed], byStatus[exitUsage]) < 10 {
		t.Error("the sweep hardly meets one of the outcomes")
	}
}

// checkSwept runs a config, holds it to what its exit status promises, and returns that status.
func checkSwept(t *testing.T, n int, config string, adviceTried map[string]bool) int {
	t.Helper()
	d := newDesk(t)
	d.write("c.toml", config)
	d.write("frames.jsonl", sweptFrames(t, n))
	cmd, stdout, stderr := d.command("search", "--config", "c.toml", "--out", "run", "--workers", "1", "--json")
	_ = cmd.Run()

	status := cmd.ProcessState.ExitCode()
	switch status {
	case 0:
		d.run(0, "search", "verify", "run")
	case exitUsage:
		_, err := os.Stat(filepath.Join(d.dir, "run"))
		namesAPlace := strings.Contains(stderr.String(), "search: c.toml: ")
		if err == nil || !namesAPlace || strings.Contains(stderr.String(), "panic") {
			t.Errorf("it is not refused at once with a cause:\n%s\n%s", config, stderr)
		}
	default:
		var summary report.Summary
		err := json.Unmarshal(stdout.Bytes(), &summary)
		if err != nil || summary.Nothing == nil || summary.Nothing.Cause != report.CauseFailures {
			t.Fatalf("it ends with status %d, and without a cause:\n%s\n%s%s", status, config, stdout, stderr)
		}
		if !strings.Contains(summary.Advice.Words, "a higher absolute_indicator") {
			followAdvice(d, summary, config, adviceTried)
		}
	}
	return status
}

// followAdvice makes sure that what a run without a result advises does find a function.
func followAdvice(d *desk, summary report.Summary, config string, tried map[string]bool) {
	command := summary.Advice.Command
	key := strings.Join(command, " ")
	if strings.Contains(summary.Advice.Words, "use descent on the family invariant") {
		sizeAndRequirements, _, _ := strings.Cut(config, "[family]")
		key = sizeAndRequirements + "[family]\nname = 'invariant'\n[[strategy]]\nname = 'descent'\nsteps = 5000\n"
		d.write("advised.toml", key)
		command = []string{"search", "--config", "advised.toml"}
	}

	if !slices.Contains(command, "--config") {
		d.Errorf("the advice %q leads to no search:\n%s", summary.Advice, config)
	}
	if !tried[key] {
		tried[key] = true
		d.run(0, command...)
	}
}

func TestIntegrationImproveFindsAGoodFunctionBehindAnAffineOne(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(21, 21))
	for n := 7; n <= 13; n++ {
		for resiliency, folder := range []string{"records", "records/resilient"} {
			data, err := os.ReadFile(filepath.Join(root, folder, fmt.Sprintf("n%d.hex", n)))
			if err != nil {
				t.Fatal(err)
			}
			f, err := boolfn.ParseHex(strings.TrimSpace(string(data)))
			if err != nil {
				t.Fatal(err)
			}

			want := f.Nonlinearity()
			a, constant := rng.Uint32N(1<<n), rng.IntN(2)
			for x := range uint32(1) << n {
				if (bits.OnesCount32(a&x)+constant)%2 == 1 {
					f.Flip(x)
				}
			}

			d := newDesk(t)
			d.write("f.hex", f.Hex())
			s := d.search("improve", "f.hex", "--out", "run", "--rounds", "1", "--resiliency", fmt.Sprint(resiliency))
			if got := *s.Best.Nonlinearity; got < want {
				t.Errorf("%s at n = %d, plus %d·x + %d: got %d, want %d", folder, n, a, constant, got, want)
			}
			d.run(0, "search", "verify", "run")
		}
	}
}

func TestIntegrationOffersThatPassTheLimitOfAReplyAreNotAllLost(t *testing.T) {
	t.Parallel()
	config := filepath.Join(root, "host/cmd/search/testdata/cases/large-reply.toml")
	s := newDesk(t).search("--config", config, "--out", "run", "--max-memory", "200MB")
	if s.Best == nil || s.Strategies[0].Dropped != "" {
		t.Errorf("the run has no result: %+v", s.Strategies)
	}
}
