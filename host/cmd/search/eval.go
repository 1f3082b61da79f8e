package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
	"polarsearch/host/internal/criteria"
	"polarsearch/host/internal/forms"
	"polarsearch/host/internal/progress"
	"polarsearch/host/internal/store"
	"polarsearch/host/internal/table"
	"polarsearch/host/internal/text"
	"polarsearch/host/internal/version"
	"polarsearch/internal/suggest"
)

var criterionNames = []string{"weight", "nonlinearity", "walsh", "degree", "ai", "faa-good", "faa", "fai", "correlation", "indicators"}

type evalFlags struct {
	resources
	input               forms.Options
	criteria            []string
	format              string
	pair                []int
	rank, witness, json bool
}

// An evaluation is what `search eval` prints.
type evaluation struct {
	Format  int    `json:"format"`
	Version string `json:"version"`
	ReadAs  string `json:"read_as"`
	*criteria.Report
	criteria.Spectral
	Annihilator *criteria.Annihilator `json:"annihilator,omitempty"`
	Pair        *criteria.PairWitness `json:"pair,omitempty"`
}

func newEval() *cobra.Command {
	f := &evalFlags{}
	cmd := &cobra.Command{
		Use:   "eval FILE|-",
		Short: "Compute the criteria of any function, or write it in another form",
		Long: `Compute the criteria of a function of up to 28 variables, or write it in another form.

The input is hex, bits, an ANF or a result file, and its form is told by its content.`,
		Example: `  echo 137db4a2a89d7a92 | search eval -
  search eval records/n14.hex --criteria nonlinearity,ai --rank
  search eval records/n10.json --format sage > check.sage`,
		Args: arguments(1, 1, "one file, or - for standard input"),
		RunE: f.run,
	}
	f.register(cmd)
	flags := cmd.Flags()
	inputFlags(cmd, &f.input)
	flags.StringSliceVar(&f.criteria, "criteria", nil, "compute only this `LIST`, from: "+strings.Join(criterionNames, ", "))
	flags.BoolVar(&f.rank, "rank", false, "compute algebraic immunity by rank, even if the certificate proves it")
	flags.BoolVar(&f.witness, "witness", false, "also give an annihilator of least degree")
	flags.IntSliceVar(&f.pair, "pair", nil, "also give a g of degree at most E with f·g of degree at most D, as `E,D`")
	choiceFlag(cmd, &f.format, "format", forms.Outputs, "write the function in this form, and no criteria")
	flags.BoolVar(&f.json, "json", false, "print JSON")
	cmd.MarkFlagsMutuallyExclusive("format", "json")
	return cmd
}

func (f *evalFlags) read(cmd *cobra.Command, path string) (function *boolfn.Func, form string, err error) {
	if strings.Trim(strings.TrimPrefix(path, "0x"), "0123456789abcdefABCDEF") == "" {
		if _, err := os.Stat(path); err != nil {
			return nil, "", fmt.Errorf("%.40s: there is no such file; to give the table itself, use `echo TABLE | search eval -`", path)
		}
	}
	in := cmd.InOrStdin()
	if f.input.Name = "standard input"; path != "-" {
		file, err := text.Open(path, forms.MaxBytes)
		if err != nil {
			return nil, "", err
		}
		defer file.Close()
		in, f.input.Name = file, path
	}
	err = interruptible(cmd.Context(), func() (err error) {
		reading, err := forms.Read(in, f.input)
		function, form = reading.Func, reading.Form
		return text.PathError(f.input.Name, err)
	})
	if err != nil {
		return nil, "", err
	}
	return function, form, nil
}

func (f *evalFlags) run(cmd *cobra.Command, args []string) error {
	for _, name := range f.criteria {
		if !slices.Contains(criterionNames, name) {
			return fmt.Errorf("--criteria: %w", suggest.Unknown("criterion", name, criterionNames))
		}
	}
	if f.pair != nil && (len(f.pair) != 2 || f.pair[0] < 0 || f.pair[1] < -1 || slices.Max(f.pair) > boolfn.MaxN) {
		return fmt.Errorf("--pair: use E,D with 0 ≤ E ≤ %d and -1 ≤ D ≤ %[1]d, such as 2,5", boolfn.MaxN)
	}
	meter := progress.New(cmd.ErrOrStderr())
	defer meter.Close()
	if args[0] != "-" {
		meter.Step("reading", 0)
	}
	function, form, err := f.read(cmd, args[0])
	if err != nil {
		return err
	}
	if f.format != "" {
		meter.Note("read as %s", form)
		return f.write(cmd, function, meter)
	}
	e, stopped := f.evaluate(cmd.Context(), function, meter)
	meter.Close()
	if e.ReadAs = form; f.json {
		return cmp.Or(printJSON(cmd, e), failed(stopped))
	}
	return cmp.Or(printText(cmd, e.text()), failed(stopped))
}

// write writes a function in the form that --format names.
func (f *evalFlags) write(cmd *cobra.Command, function *boolfn.Func, meter *progress.Meter) error {
	work := func(w io.Writer) error { return forms.Write(w, function, f.format) }
	if f.format == forms.Sage {
		if f.criteria == nil && function.N() > 16 {
			f.criteria = []string{"nonlinearity", "degree", "correlation", "indicators"}
		}
		e, err := f.evaluate(cmd.Context(), function, meter)
		if err != nil {
			return failed(err)
		}
		work = func(w io.Writer) error { return forms.WriteSage(w, function, e.Report, e.Spectral) }
	} else if need := int64(12) << function.N(); f.format == forms.Univariate && need > f.memory {
		return errors.New(criteria.LeftOut("the univariate form", need))
	}
	meter.Step("writing the "+f.format+" form", 0)
	return failed(interruptible(cmd.Context(), func() error { return work(afterMeter{cmd.OutOrStdout(), meter}) }))
}

// afterMeter closes the meter before the first output.
type afterMeter struct {
	io.Writer
	meter *progress.Meter
}

func (w afterMeter) Write(data []byte) (int, error) {
	w.meter.Close()
	return w.Writer.Write(data)
}

// evaluate returns what was known by the time of any error.
func (f *evalFlags) evaluate(ctx context.Context, function *boolfn.Func, meter *progress.Meter) (e evaluation, err error) {
	want := func(name string) bool { return f.criteria == nil || slices.Contains(f.criteria, name) }
	q := criteria.Request{
		Nonlinearity: want("nonlinearity"), Degree: want("degree"), FAI: want("fai"), Options: f.options(meter),
		AI: want("ai") || want("faa") || want("faa-good") || f.rank || f.witness,
	}
	if want("faa-good") {
		q.CheckE = function.N()
	}
	if want("faa") {
		q.ExactE = function.N()
	}
	if f.rank {
		q.Rank = criteria.RankAlways
	}
	e.Format, e.Version = store.Format, version.Version
	meter.Step("the Walsh spectrum", 0)
	var notes criteria.Report
	e.Spectral = criteria.EvaluateSpectrum(ctx, function, criteria.SpectralRequest{
		Distribution: want("walsh"), Correlation: want("correlation"), Indicators: want("indicators"), MaxMemory: f.memory,
	}, &notes)
	e.Report, err = criteria.Evaluate(ctx, function, q)
	e.LeftOut = append(notes.LeftOut, e.LeftOut...)
	if f.witness && err == nil {
		e.Annihilator, err = e.FindAnnihilator(ctx, function, q.Options)
	}
	if f.pair != nil && err == nil {
		e.Pair, err = e.FindPair(ctx, function, f.pair[0], f.pair[1], q.Options)
	}
	return e, cmp.Or(err, ctx.Err())
}

func (e evaluation) text() string {
	t := &table.Table{Title: fmt.Sprintf("A function of %s, read as %s", text.Count(e.N, "variable"), e.ReadAs)}
	for _, row := range append(e.Report.Rows(), e.Spectral.Rows()...) {
		t.Add(row.Name, row.Value, row.How)
	}
	var notes []string
	if e.WalshDistribution != nil {
		notes = append(notes, "Walsh values: "+e.DistributionText())
	}
	if c := e.Certificate; c != nil {
		notes = append(notes, certificateText(e.N, c))
	}
	if a := e.Annihilator; a != nil {
		notes = append(notes, fmt.Sprintf("An annihilator of %s, of degree %d, as hex: %s", a.Of, a.Degree, a.Hex))
	}
	if p := e.Pair; p != nil && p.Hex == nil {
		notes = append(notes, fmt.Sprintf("No nonzero g of degree at most %d has f·g of degree at most %d.", p.E, p.D))
	} else if p != nil {
		notes = append(notes, fmt.Sprintf("A g of degree at most %d with f·g of degree at most %d, as hex: %s", p.E, p.D, *p.Hex))
	}
	for _, note := range e.LeftOut {
		notes = append(notes, "Left out: "+note+".")
	}
	if notes == nil {
		return t.Text()
	}
	return t.Text() + "\n" + strings.Join(notes, "\n") + "\n"
}

func certificateText(n int, c *immunity.Certificate) string {
	return fmt.Sprintf("Certificate: the subgroup of order %d, along α^%d, in %s", c.Subgroup, c.Generator, criteria.FieldName(n))
}
