package report

import (
	"strings"
	"testing"

	"polarsearch/core/family"
	"polarsearch/host/internal/run/records"
)

// goodBut returns the requirements of a good function, with each of the flags given turned over.
func goodBut(t *testing.T, keys ...string) family.Requirements {
	r := family.Good()
	for _, key := range keys {
		if err := r.SetLevel(key, 1-r.Level(key)); err != nil {
			t.Fatal(err)
		}
	}
	return r
}

func TestStandingComparesLikeWithLike(t *testing.T) {
	record := func(name string, nonlinearity int, keys ...string) records.Record {
		require := goodBut(t, keys...)
		return records.Record{Name: name, N: 10, Nonlinearity: nonlinearity, Require: require, Checked: true}
	}
	good := record("good", 490)
	oai := record("oai", 492, "faa")
	resilient := record("resilient", 488, "resiliency")
	open := records.Record{Name: "open", N: 10, Nonlinearity: 490, Require: goodBut(t)}
	all := []records.Record{resilient, good, oai}

	checked := func(nonlinearity int, keys ...string) outcome {
		return outcome{n: 10, require: goodBut(t, keys...), found: true, nonlinearity: nonlinearity, checked: true}
	}
	unchecked := outcome{n: 10, require: goodBut(t), found: true, nonlinearity: 494}
	goodByLuck := checked(488, "faa")
	goodByLuck.good = true

	cases := []struct {
		outcome       outcome
		stored        []records.Record
		words         string
		alike, better bool
	}{
		{outcome: checked(484), stored: all, words: "this run is 6 below", alike: true, better: true},
		{outcome: checked(490), stored: all, words: "this run equals it.", alike: true},
		{outcome: checked(492), stored: all, words: "this run is 2 above it.", alike: true},
		{outcome: checked(490, "faa"), stored: all, words: "is 492 (oai", alike: true, better: true},
		{outcome: checked(488, "resiliency"), stored: all, words: "is 488 (resilient", alike: true},
		{outcome: checked(490, "faa", "degree"), stored: all, words: "the record (without degree)", better: true},
		{outcome: checked(492, "faa"), stored: all[:2], words: "a good function (without faa), so the two"},
		{outcome: goodByLuck, stored: all[:2], words: "its function is good too", alike: true, better: true},
		{outcome: checked(484, "resiliency"), stored: all[1:], words: "more than a good function (with resiliency)"},
		{outcome: checked(484, "resiliency", "faa", "oai"), stored: all[1:], words: "(with resiliency; without oai, faa)"},
		{outcome: unchecked, stored: all, words: "4 above it. This run's function is not checked in full"},
		{outcome: checked(492), stored: []records.Record{open}, words: "The record is not checked in full."},
		{outcome: outcome{n: 10, require: goodBut(t)}, stored: all, words: "family).", better: true},
		{outcome: checked(484), words: "no stored record for n = 10."},
		{outcome: checked(484, "faa"), words: "n = 10. This run asked for less than a good function"},
		{outcome: unchecked, words: "n = 10. This run's function is not checked in full"},
		{outcome: checked(484), stored: all[2:], words: "no stored record for n = 10 with these requirements."},
	}
	for i, c := range cases {
		s := newStanding(c.outcome, c.stored)
		if !strings.Contains(s.Words, c.words) || s.LikeWithLike != c.alike || s.recordIsBetter() != c.better {
			t.Errorf("case %d: %q; alike: %v; the record is better: %v", i, s.Words, s.LikeWithLike, s.recordIsBetter())
		}
	}
}
