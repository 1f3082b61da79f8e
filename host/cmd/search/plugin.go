package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"al.essio.dev/pkg/shellescape"
	"github.com/spf13/cobra"

	"polarsearch/host/internal/process"
	"polarsearch/host/internal/progress"
	"polarsearch/host/internal/scaffold"
	"polarsearch/host/internal/table"
	"polarsearch/host/internal/text"
	"polarsearch/plugins/protocol"
	"polarsearch/plugins/strategytest"
)

func newPlugin() *cobra.Command {
	cmd := &cobra.Command{
		Use: "plugin list | new DIR | check COMMAND...", Short: "List, write and test strategies", Args: onlySubcommands,
		RunE: func(*cobra.Command, []string) error {
			return errors.New("give list, new or check; see `search plugin --help`")
		},
	}
	cmd.AddCommand(&cobra.Command{
		Use: "list", Short: "Show the built-in strategies", Args: arguments(0, 0, "no arguments"), RunE: listPlugins,
	}, newPluginNew(), newPluginCheck())
	return cmd
}

func listPlugins(cmd *cobra.Command, _ []string) error {
	b, err := builtins()
	var parts []string
	for _, name := range b.Names {
		d, err := builtin[name].Server().Describe(cmd.Context(), nil)
		if err != nil {
			return failed(err)
		}
		t := &table.Table{Title: fmt.Sprintf("%s (version %s): %s", name, d.GetVersion(), d.GetSummary())}
		t.Add("families", cmp.Or(strings.Join(d.GetFamilies(), ", "), "all"))
		for _, p := range d.GetParams() {
			t.Add(p.GetName(), p.GetHelp())
			t.Add("", fmt.Sprintf("%s; the default is %v", p.Allowed(), p.GetDefaultValue().Any()))
		}
		parts = append(parts, t.Text())
	}
	return cmp.Or(err, printText(cmd, strings.Join(parts, "\n")))
}

func newPluginNew() *cobra.Command {
	language, sdk := "go", ""
	cmd := &cobra.Command{
		Use:   "new DIR",
		Short: "Write a small strategy that works as it is",
		Args:  arguments(1, 1, "the name of one new folder"),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			var commands []string
			if language == "go" {
				commands, err = scaffold.Go(args[0], sdk)
			} else {
				commands, err = scaffold.Python(args[0])
			}
			if err != nil {
				return err
			}
			dir := args[0]
			if strings.HasPrefix(dir, "-") {
				dir = "./" + dir
			}
			next := "cd " + shellescape.Quote(dir) + "\n  " + strings.ReplaceAll(strings.Join(commands, "\n  "), "search ", programName()+" ")
			return printText(cmd, text.Lines(fmt.Sprintf("Wrote a hill climber to %s. Next:\n\n  %s\n", dir, next)))
		},
	}
	choiceFlag(cmd, &language, "lang", []string{"go", "python"}, "the language")
	cmd.Flags().StringVar(&sdk, "sdk", "", "for Go, the `DIR` of a checkout or an unpacked release (default: the one that you or the program are in)")
	return cmd
}

// programName returns a word that starts this program from any folder.
func programName() string {
	program, err := os.Executable()
	if err != nil || !strings.ContainsAny(os.Args[0], `/\`) {
		return "search"
	}
	return shellescape.Quote(program)
}

// processTarget is a plugin process under test.
type processTarget struct {
	pool    *process.Pool
	timeout time.Duration
}

func (t processTarget) Call(ctx context.Context, fn func(context.Context, protocol.StrategyClient) error) error {
	return t.pool.Call(ctx, t.timeout, fn)
}

func (t processTarget) Restart() { t.pool.Close() }

func newPluginCheck() *cobra.Command {
	target := processTarget{timeout: 20 * time.Second}
	cmd := &cobra.Command{
		Use:     "check COMMAND...",
		Short:   "Test a plugin against the contract",
		Long:    "Test a plugin against the contract. COMMAND runs with your rights, or is the name of a built-in strategy.",
		Example: "  search plugin check ./mine\n  search plugin check python3 strategy.py",
		Args:    arguments(1, -1, "the command that starts a plugin"),
		RunE: func(cmd *cobra.Command, command []string) error {
			if b, err := builtins(); err == nil && len(command) == 1 && builtin[command[0]] != nil {
				command = append(b.Command, command[0])
			}
			meter := progress.New(cmd.ErrOrStderr())
			meter.Step("checking", 0)
			dir, _ := os.Getwd()
			target.pool = &process.Pool{Command: command, Dir: dir, Show: func(string) {}}
			findings, tasks := strategytest.CheckTarget(cmd.Context(), target)
			target.pool.Close()
			if meter.Close(); cmd.Context().Err() != nil {
				return cmd.Context().Err()
			}
			return printFindings(cmd, findings, tasks)
		},
	}
	cmd.Flags().SetInterspersed(false)
	timeFlag(cmd, &target.timeout, "timeout", "the time allowed for one call")
	return cmd
}

func printFindings(cmd *cobra.Command, findings []strategytest.Finding, tasks []string) (err error) {
	var b strings.Builder
	for _, f := range findings {
		switch {
		case f.Err != nil:
			fmt.Fprintf(&b, "FAILED       %s\n  %v\n", f.Rule, f.Err)
			err = failure{errors.New("the plugin breaks the contract")}
		case f.Checked:
			fmt.Fprintf(&b, "ok           %s\n", f.Rule)
		default:
			fmt.Fprintf(&b, "not checked  %s\n", f.Rule)
		}
	}
	if err == nil {
		fmt.Fprintf(&b, "Tested on %s.\n", strings.Join(tasks, ", "))
	}
	return cmp.Or(printText(cmd, text.Lines(b.String())), err)
}
