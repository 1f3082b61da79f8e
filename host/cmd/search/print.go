package main

import (
	"io"

	"github.com/spf13/cobra"

	"polarsearch/host/internal/store"
)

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
