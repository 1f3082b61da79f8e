package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"polarsearch/host/internal/command/report"
	"polarsearch/host/internal/run/history"
	"polarsearch/host/internal/run/store"
	"polarsearch/host/internal/sys/progress"
	"polarsearch/host/internal/sys/text"
)

type reportFlags struct {
	json, latex, finds bool
	page               string
}

func newReport() *cobra.Command {
	f := &reportFlags{}
	cmd := &cobra.Command{
		Use:     "report DIR",
		Short:   "Summarise a run, finished or still going, and merge its shards",
		Example: "  search report runs/hunt --html hunt.html\n  search report runs/hunt --finds | search improve - --each-line",
		Args:    arguments(1, 1, "the folder of one run"),
		RunE:    f.run,
	}

	cmd.Flags().BoolVar(&f.json, "json", false, "print JSON")
	cmd.Flags().BoolVar(&f.latex, "latex", false, "print LaTeX tables")
	cmd.Flags().StringVar(&f.page, "html", "", "also write a page with plots to `FILE`")
	cmd.Flags().BoolVar(&f.finds, "finds", false, "print the distinct finds in place of the summary: best first, one result a line")
	cmd.MarkFlagsMutuallyExclusive("json", "latex")
	cmd.MarkFlagsMutuallyExclusive("finds", "latex")
	cmd.MarkFlagsMutuallyExclusive("finds", "html")
	return cmd
}

func (f *reportFlags) run(cmd *cobra.Command, args []string) error {
	pageName := filepath.Base(f.page)
	if slices.Contains(store.Files, strings.ToLower(pageName)) {
		return fmt.Errorf("--html: %s is the name of a run's own file; use another, such as report.html", pageName)
	}

	meter := progress.New(cmd.ErrOrStderr())
	defer meter.Close()
	if f.finds {
		return printFinds(cmd, args[0], meter)
	}

	summary, err := summarise(cmd.Context(), args[0], meter)
	if err != nil {
		return err
	}
	if f.page != "" {
		err = f.writePage(cmd.Context(), summary, meter)
		if err != nil {
			return err
		}
	}
	meter.Close()

	switch {
	case f.json:
		return printJSON(cmd, summary)
	case f.latex:
		return printText(cmd, summary.LaTeX())
	}
	return printText(cmd, summary.Text())
}

func printFinds(cmd *cobra.Command, dir string, meter *progress.Meter) error {
	meter.Step("reading the run", 0)
	run, err := history.Read(dir)
	if err != nil {
		return err
	}
	finds, err := report.NewFinds(cmd.Context(), run, func(done float64) { meter.Step("comparing its finds", done) })
	if err != nil {
		return err
	}
	if finds.All == 0 {
		return failed(fmt.Errorf("the run in %s has found nothing; `search report` says why", dir))
	}
	meter.Note("%s", finds.Words())
	meter.Close()

	return finds.Results(run, func(result *store.Result) error {
		line, err := json.Marshal(result)
		if err != nil {
			return err
		}
		return printText(cmd, string(line)+"\n")
	})
}

func summarise(ctx context.Context, dir string, meter *progress.Meter) (*report.Summary, error) {
	meter.Step("reading the run", 0)
	run, err := history.Read(dir)
	if err != nil {
		return nil, err
	}

	meter.Step("recomputing its figures", 0)
	summary, err := report.New(ctx, run)
	if err != nil {
		return nil, err
	}

	meter.Step("checking the known constructions", 0)
	err = summary.CheckReferences(ctx)
	if err != nil {
		return nil, err
	}
	return summary, nil
}

func (f *reportFlags) writePage(ctx context.Context, summary *report.Summary, meter *progress.Meter) error {
	meter.Step("drawing the plots", 0)
	var html bytes.Buffer
	err := summary.HTML(ctx, &html)
	if err != nil {
		return failed(err)
	}

	err = os.WriteFile(f.page, html.Bytes(), 0o666)
	if err != nil {
		return fmt.Errorf("--html: %w", text.PathError(f.page, err))
	}
	meter.Note("wrote %s", f.page)
	return nil
}
