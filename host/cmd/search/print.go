package main

import (
	"errors"
	"io"

	"github.com/spf13/cobra"

	"polarsearch/host/internal/run/store"
)

// An output is standard output. It keeps its first error, so that no command can pass for a success
// although its results were not written.
type output struct {
	io.Writer
	err error
}

func (o *output) Write(data []byte) (int, error) {
	written, err := o.Writer.Write(data)
	if o.err == nil {
		o.err = err
	}
	return written, err
}

// blame returns the error that a command ends with, given its own.
func (o *output) blame(own error) error {
	if o.err == nil {
		return own
	}
	if errors.Is(own, o.err) {
		return failed(own)
	}
	return failed(errors.Join(own, o.err))
}

func printText(cmd *cobra.Command, s string) error {
	_, err := io.WriteString(cmd.OutOrStdout(), s)
	return failed(err)
}

func printJSON(cmd *cobra.Command, value any) error {
	data, err := store.JSON(value)
	if err != nil {
		return failed(err)
	}
	return printText(cmd, string(data))
}
