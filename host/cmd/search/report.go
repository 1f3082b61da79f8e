package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"polarsearch/host/internal/progress"
	"polarsearch/host/internal/report"
	"polarsearch/host/internal/store"
	"polarsearch/host/internal/text"
)

func newReport() *cobra.Command {
	var asJSON, asLaTeX bool
	var page string
	cmd := &cobra.Command{
		Use:     "report DIR",
		Short:   "Summarise a run, finished or still going, and merge its shards",
		Example: "  search report runs/hunt --html hunt.html",
		Args:    arguments(1, 1, "the folder of one run"),
		RunE: func(cmd *cobra.Command, args []string) error {
			summary, err := summarise(cmd, args[0], page)
			switch {
			case err != nil:
				return err
			case asJSON:
				return printJSON(cmd, summary)
			case asLaTeX:
				return printText(cmd, summary.LaTeX())
			}
			return printText(cmd, summary.Text())
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	cmd.Flags().BoolVar(&asLaTeX, "latex", false, "print LaTeX tables")
	cmd.Flags().StringVar(&page, "html", "", "also write a page with plots to `FILE`")
	cmd.MarkFlagsMutuallyExclusive("json", "latex")
	return cmd
}

// summarise reads a run, and writes its page if one is named.
func summarise(cmd *cobra.Command, dir, page string) (*report.Summary, error) {
	if slices.Contains(store.Files, filepath.Base(page)) {
		return nil, fmt.Errorf("--html: %s is the name of a run's own file; use another, such as report.html", filepath.Base(page))
	}
	meter := progress.New(cmd.ErrOrStderr())
	defer meter.Close()
	meter.Step("reading the run", 0)
	run, err := store.Read(dir)
	if err != nil {
		return nil, err
	}
	meter.Step("computing the known constructions", 0)
	summary, err := report.New(cmd.Context(), run)
	if err == nil {
		err = summary.CheckReferences(cmd.Context())
	}
	if err != nil || page == "" {
		return summary, err
	}
	var html bytes.Buffer
	if err := summary.HTML(&html); err != nil {
		return nil, failed(err)
	}
	if err := os.WriteFile(page, html.Bytes(), 0o666); err != nil {
		return nil, fmt.Errorf("--html: %w", text.PathError(page, err))
	}
	meter.Note("wrote %s", page)
	return summary, nil
}
