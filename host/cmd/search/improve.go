package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
	"polarsearch/host/internal/command/eval"
	"polarsearch/host/internal/command/improve"
	"polarsearch/host/internal/command/report"
	"polarsearch/host/internal/run/hunt"
	"polarsearch/host/internal/run/store"
	"polarsearch/host/internal/sys/progress"
)

type improveFlags struct {
	searchFlags
	files              eval.Files
	resiliency, target int

	// path is the function's file. The rest is known once the run is open.
	path      string
	diagnosis *improve.Diagnosis
	repeat    string
}

func newImprove() *cobra.Command {
	f := &improveFlags{}
	cmd := &cobra.Command{
		Use:   "improve FILE|- | --resume DIR",
		Short: "Find the best good function near your own",
		Long: `Say what is wrong with a function of 4 to 24 variables, and search for the best good function near it.
It reads every form that eval does, and needs no config. The run is a search of the custom family, and
its folder and JSON are a search's. If your function is good already, the result is never worse.
With --each-line it takes many functions, tries first those that need the fewest changes, and gives the best result.`,
		Example: `  search improve mine.hex
  search construct tu-deng --m 6 | search improve - --resiliency 1
  search report runs/hunt --finds | search improve - --each-line
  search improve --resume runs/improve-20270101-120000 --rounds 200`,
		Args: arguments(0, 1, "one file, or - for standard input"),
		RunE: f.run,
	}

	f.registerSession(cmd)
	inputFlags(cmd, &f.files.Options)
	cmd.Flags().BoolVar(&f.files.EachLine, "each-line", false, "read each line as a function of its own, and search near all")
	intFlag(cmd, &f.seed, "seed", 0, math.MaxInt64, "the seed (default 1)")
	intFlag(cmd, &f.resiliency, "resiliency", 0, 1, "with 1, look for a good 1-resilient function")
	intFlag(cmd, &f.target, "target", 1, 1<<(family.MaxN-1), "stop once this nonlinearity is reached")
	cmd.Flags().Lookup("rounds").Usage = "the total of rounds for each walker (default: by the size of the function)"
	return cmd
}

func (f *improveFlags) run(cmd *cobra.Command, args []string) error {
	if f.resume != "" {
		if len(args) > 0 || cmd.Flags().Changed("resiliency") || f.target != 0 {
			return errors.New("--resume takes the function and the aim from the run; " +
				"leave out the file, --resiliency and --target")
		}
		return f.session(cmd, f.reopen, f.closing)
	}

	if len(args) == 0 {
		return errors.New("give the file of a function, or - for standard input; see `search improve --help`")
	}
	f.path = args[0]
	return f.session(cmd, f.begin, f.closing)
}

// begin reads the function, chooses a search for it, and opens that run.
func (f *improveFlags) begin(cmd *cobra.Command, meter *progress.Meter) (*hunt.Hunt, error) {
	err := f.checkShard()
	if err != nil {
		return nil, err
	}
	if f.out != "" && !f.shard.Split() {
		// The obstructions can take minutes, so a folder that is taken is refused first.
		err := store.Fresh(f.out)
		if err != nil {
			return nil, err
		}
	}

	setup, err := f.forHunt(cmd, meter)
	if err != nil {
		return nil, err
	}
	setup.Config = "improve"
	setup.MaxMemory = f.limit().Bytes

	choose := f.chooseForOne
	if f.files.EachLine {
		choose = f.chooseForMany
	}
	err = choose(cmd, &setup)
	if err != nil {
		return nil, err
	}

	h, err := hunt.Begin(cmd.Context(), setup, f.out)
	if err != nil {
		return nil, err
	}
	return h, f.noteConfig(h)
}

// chooseForOne fills in the search for the one function of the file.
func (f *improveFlags) chooseForOne(cmd *cobra.Command, setup *hunt.Setup) error {
	function, err := f.function(cmd, setup.Meter)
	if err != nil {
		return err
	}
	plan, err := f.plan(cmd.Context(), function, setup.Meter)
	if err != nil {
		return fmt.Errorf("%s: %w", eval.Source(f.path), err)
	}

	setup.ConfigText = plan.Config(f.target, f.isTimed())
	setup.Tables = plan.Tables
	return nil
}

// isTimed reports whether the time alone is to end the search.
func (f *improveFlags) isTimed() bool { return f.time > 0 && f.rounds == 0 }

func (f *improveFlags) requirements() family.Requirements {
	if f.resiliency > 0 {
		return family.GoodResilient()
	}
	return family.Good()
}

func (f *improveFlags) checkTarget(n int) error {
	if half := 1 << (n - 1); f.target > half {
		return fmt.Errorf("--target: no function of its size has nonlinearity %d; use at most %d", f.target, half)
	}
	return nil
}

// function returns the one to improve. A shard that has begun keeps its own, whatever has become
// of the file, so that a requeued task can repeat its command.
func (f *improveFlags) function(cmd *cobra.Command, meter *progress.Meter) (*boolfn.Func, error) {
	begun, err := store.BegunWithTables(f.out, f.shard)
	if err != nil {
		return nil, err
	}
	given, err := f.read(cmd, meter)
	if begun == nil || errors.Is(err, context.Canceled) {
		return given, err
	}

	stored := baseOf(begun)
	if !stored.Equal(given) {
		meter.Warn("%s is gone or has changed, so the shard goes on with the function that it began with",
			eval.Source(f.path))
	}
	return stored, nil
}

// baseOf returns the function that a run searches near, or nil if its family takes none.
func baseOf(plan *store.Plan) *boolfn.Func {
	return plan.Frames.Tables().Get(plan.Frames.Specs()[0].Base)
}

func (f *improveFlags) read(cmd *cobra.Command, meter *progress.Meter) (*boolfn.Func, error) {
	f.files.Stdin = cmd.InOrStdin()
	var read eval.Input
	err := interruptible(cmd.Context(), func() (err error) {
		read, err = f.files.Read(f.path)
		return err
	})
	if err != nil {
		return nil, err
	}

	meter.Note("%s is read as %s", eval.Source(f.path), read.ReadAs)
	for _, warning := range read.Warnings {
		meter.Warn("%s: %s", eval.Source(f.path), warning)
	}
	return read.Function, nil
}

// plan tells the user what is wrong with the function, and what will be done about it.
func (f *improveFlags) plan(ctx context.Context, base *boolfn.Func, meter *progress.Meter) (*improve.Plan, error) {
	err := f.checkTarget(base.N())
	if err != nil {
		return nil, err
	}
	plan, err := improve.NewPlan(ctx, base, f.requirements(), f.options(meter))
	if err != nil {
		return nil, err
	}
	f.diagnosis = plan.Diagnosis
	meter.Note("%s", strings.TrimSpace(plan.Diagnosis.Text()+plan.Text()))
	return plan, nil
}

// reopen resumes a run, and takes the function from its folder.
func (f *improveFlags) reopen(cmd *cobra.Command, meter *progress.Meter) (*hunt.Hunt, error) {
	// Opening a run rewrites its config, so a run of another kind is refused before that.
	plan, err := hunt.StoredPlan(f.resume, f.shard)
	if err != nil {
		return nil, err
	}
	base := baseOf(plan)
	if base == nil {
		return nil, fmt.Errorf("%s: its run is not of one function of yours; go on with `search --resume`", f.resume)
	}

	h, err := f.open(cmd, meter)
	if err != nil {
		return nil, err
	}
	f.diagnosis, err = improve.Diagnose(cmd.Context(), base, h.Config.Require.Requirements(), f.options(meter))
	if err != nil {
		h.Close()
		return nil, err
	}
	return h, f.noteConfig(h)
}

// noteConfig keeps the words on how to repeat a run. After an error the run is closed.
func (f *improveFlags) noteConfig(h *hunt.Hunt) error {
	config, err := h.ResolvedConfig()
	if err != nil {
		h.Close()
		return err
	}
	f.repeat = improve.Repetition(h.Dir, config, h.Config.Time > 0 || f.time > 0)
	return nil
}

func (f *improveFlags) closing(s *report.Summary) string {
	switch {
	case s.Best == nil:
		return f.repeat + "\n" + s.ClosingWith()
	case f.diagnosis == nil:
		return f.repeat + "\n" + s.Closing()
	}
	return f.repeat + "\n" + s.ClosingWith(f.diagnosis.Comparison(s.Best))
}
