//go:build integration

package main

import (
	"testing"

	"polarsearch/host/internal/run/records"
)

func TestIntegrationRecordsAreFoundAgain(t *testing.T) {
	t.Parallel()
	const lastQuickN = 14
	for n := range lastQuickN + 1 {
		for _, record := range records.At(n) {
			t.Run(record.Name, func(t *testing.T) { findRecordAgain(t, record.Name) })
		}
	}
}
