package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"polarsearch/core/family"
	"polarsearch/host/internal/command/scaffold"
	"polarsearch/host/internal/run/process"
	"polarsearch/host/internal/sys/progress"
	"polarsearch/host/internal/sys/shell"
	"polarsearch/host/internal/sys/table"
	"polarsearch/host/internal/sys/text"
	"polarsearch/plugins/protocol"
	"polarsearch/plugins/strategytest"
)

func newPlugin() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "plugin list | new DIR | check COMMAND...",
		Short: "List, write and test strategies",
		Args:  onlySubcommands,
		RunE: func(*cobra.Command, []string) error {
			return errors.New("give list, new or check; see `search plugin --help`")
		},
	}
	list := &cobra.Command{
		Use:   "list",
		Short: "Show the built-in strategies, and the families that each serves",
		Args:  arguments(0, 0, "no arguments"),
		RunE:  listPlugins,
	}
	cmd.AddCommand(list, newPluginNew(), newPluginCheck())
	return cmd
}

func listPlugins(cmd *cobra.Command, _ []string) error {
	var tables []string
	pairs := &table.Table{Title: "Which strategies serve which families", Head: append([]string{""}, family.Names()...)}
	for _, name := range slices.Sorted(maps.Keys(builtin)) {
		description, err := builtin[name].Server().Describe(cmd.Context(), nil)
		if err != nil {
			return failed(err)
		}
		tables = append(tables, describePlugin(description))
		pairs.Add(servedRow(description)...)
	}
	return printText(cmd, strings.Join(append(tables, pairs.Text()), "\n"))
}

// servedRow returns a strategy's name, and for each family whether it serves that.
func servedRow(d *protocol.Description) []any {
	row := []any{d.GetName()}
	for _, name := range family.Names() {
		if d.Serves(name) == nil {
			row = append(row, "yes")
		} else {
			row = append(row, "-")
		}
	}
	return row
}

func describePlugin(d *protocol.Description) string {
	t := &table.Table{Title: fmt.Sprintf("%s (version %s): %s", d.GetName(), d.GetVersion(), d.GetSummary())}
	t.Add("families", cmp.Or(strings.Join(d.GetFamilies(), ", "), "all"))
	for _, param := range d.GetParams() {
		t.Add(param.GetName(), param.GetHelp())
		t.Add("", fmt.Sprintf("%s; the default is %v", param.Allowed(), param.GetDefaultValue().Any()))
	}
	return t.Text()
}

type pluginNewFlags struct {
	language string
	sdk      string
}

func newPluginNew() *cobra.Command {
	f := &pluginNewFlags{language: "go"}
	cmd := &cobra.Command{
		Use:   "new DIR",
		Short: "Write a small strategy that works as it is",
		Args:  arguments(1, 1, "the name of one new folder"),
		RunE:  f.run,
	}
	choiceFlag(cmd, &f.language, "lang", []string{"go", "python"}, "the language to write it in")
	cmd.Flags().StringVar(&f.sdk, "sdk", "",
		"for Go, the `DIR` of a checkout or an unpacked release (default: the one that you or the program are in)")
	return cmd
}

func (f *pluginNewFlags) run(cmd *cobra.Command, args []string) error {
	dir := args[0]
	commands, err := f.write(dir)
	if err != nil {
		return err
	}

	if strings.HasPrefix(dir, "-") {
		// cd would take the name for an option.
		dir = "./" + dir
	}
	message := fmt.Sprintf("Wrote a hill climber to %s. Next:\n\n  cd %s\n", dir, shell.Quote(dir))
	for _, words := range commands {
		if words[0] == scaffold.Program {
			words[0] = programName()
		}
		message += "  " + shell.Command(words...) + "\n"
	}
	return printText(cmd, text.Lines(message))
}

func (f *pluginNewFlags) write(dir string) ([]scaffold.Command, error) {
	if f.language == "go" {
		return scaffold.Go(dir, f.sdk)
	}
	return scaffold.Python(dir)
}

// programName returns a word that starts this program from any folder.
func programName() string {
	if foundOnPath := !strings.ContainsAny(os.Args[0], `/\`); foundOnPath {
		return scaffold.Program
	}
	program, err := os.Executable()
	if err != nil {
		return scaffold.Program
	}
	return program
}

// processTarget is a plugin process under test.
type processTarget struct {
	pool    *process.Pool
	timeout time.Duration
}

func (t processTarget) Call(ctx context.Context, work process.Work) error {
	return t.pool.Call(ctx, t.timeout, work)
}

func (t processTarget) Restart() { t.pool.Close() }

func newPluginCheck() *cobra.Command {
	timeout := 20 * time.Second
	cmd := &cobra.Command{
		Use:   "check COMMAND...",
		Short: "Test a plugin against the contract",
		Long: "Test a plugin against the contract. COMMAND is the name of a built-in strategy, " +
			"or else a program, which runs with your rights.",
		Example: "  search plugin check ./mine\n  search plugin check python3 strategy.py",
		Args:    arguments(1, -1, "the command that starts a plugin"),
		RunE: func(cmd *cobra.Command, command []string) error {
			return checkPlugin(cmd, command, timeout)
		},
	}
	// The flags after the command's first word are the plugin's own.
	cmd.Flags().SetInterspersed(false)
	timeFlag(cmd, &timeout, "timeout", "the time allowed for one call")
	return cmd
}

func checkPlugin(cmd *cobra.Command, command []string, timeout time.Duration) error {
	pool, err := poolToCheck(command)
	if err != nil {
		return err
	}

	meter := progress.New(cmd.ErrOrStderr())
	meter.Step("checking", 0)
	findings, tasks := strategytest.CheckTarget(cmd.Context(), processTarget{pool: pool, timeout: timeout})
	pool.Close()
	meter.Close()

	// The findings of an interrupted check would blame the plugin.
	if err := cmd.Context().Err(); err != nil {
		return err
	}
	return printFindings(cmd, findings, tasks)
}

func poolToCheck(command []string) (*process.Pool, error) {
	dir, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	pool := &process.Pool{Command: command, Dir: dir, Show: func(string) {}}

	if name := command[0]; len(command) == 1 && builtin[name] != nil {
		own, err := builtins()
		if err != nil {
			return nil, err
		}
		pool.Command = append(own.Command, name)
		pool.Trusted = true
	}
	return pool, nil
}

func printFindings(cmd *cobra.Command, findings []strategytest.Finding, tasks []string) error {
	var b strings.Builder
	broken := false
	for _, f := range findings {
		switch {
		case f.Err != nil:
			fmt.Fprintf(&b, "FAILED       %s\n  %v\n", f.Rule, f.Err)
			broken = true
		case f.Checked:
			fmt.Fprintf(&b, "ok           %s\n", f.Rule)
		default:
			fmt.Fprintf(&b, "not checked  %s\n", f.Rule)
		}
	}
	if !broken {
		fmt.Fprintf(&b, "Tested on %s.\n", strings.Join(tasks, ", "))
	}

	if err := printText(cmd, text.Lines(b.String())); err != nil {
		return err
	}
	if broken {
		return failed(errors.New("the plugin breaks the contract"))
	}
	return nil
}
