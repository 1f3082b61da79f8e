package report

import (
	"fmt"
	"strings"

	"polarsearch/core/family"
	"polarsearch/host/internal/run/history"
	"polarsearch/host/internal/run/records"
)

// A Standing says how a run's result stands to the stored record for its n.
type Standing struct {
	// Record is nil if there is none for that n.
	Record *records.Record `json:"record"`
	// Asked sets the run's requirements beside the record's, or without a record beside those of a good function.
	Asked Asked `json:"asked"`
	// Difference is the result's nonlinearity less the record's. It is nil if either is missing.
	Difference *int `json:"difference"`
	// LikeWithLike is set if the record and the result are both known to meet the same requirements.
	LikeWithLike bool `json:"like_with_like"`
	// Words says all this in sentences.
	Words string `json:"words"`
}

// Asked is how one set of requirements stands to another.
type Asked string

// The values of Asked. With "other", each set has a requirement that the other lacks.
const (
	AskedSame  Asked = "same"
	AskedLess  Asked = "less"
	AskedMore  Asked = "more"
	AskedOther Asked = "other"
)

// An outcome is all that a standing takes from a run.
type outcome struct {
	n       int
	require family.Requirements
	// found is whether the run has a result, which the fields after it describe.
	found        bool
	nonlinearity int
	// checked is whether it is known to meet the run's requirements, and good whether it is known to be good.
	checked, good bool
}

func (s *Summary) outcome() outcome {
	o := outcome{n: s.N, require: s.run.Config.Require.Requirements()}
	if s.Best != nil {
		o.found = true
		o.nonlinearity = *s.Best.Nonlinearity
		o.checked = s.run.Passes(s.run.Ledger.Best())
		o.good = isTrue(s.Best.Good)
	}
	return o
}

func isTrue(known *bool) bool { return known != nil && *known }

// differences lists the keys in which the first requirements ask for less than the second, and for more.
func differences(asked, other family.Requirements) (less, more []string) {
	for _, key := range family.RequirementKeys() {
		switch surplus := asked.Level(key.Name) - other.Level(key.Name); {
		case surplus < 0:
			less = append(less, key.Name)
		case surplus > 0:
			more = append(more, key.Name)
		}
	}
	return less, more
}

func compareAsked(asked, other family.Requirements) Asked {
	less, more := differences(asked, other)
	switch {
	case less != nil && more != nil:
		return AskedOther
	case less != nil:
		return AskedLess
	case more != nil:
		return AskedMore
	}
	return AskedSame
}

// nearestRecord returns the record with the run's requirements. Failing that it returns the highest that
// has them and more, and failing that the record for good functions. It returns nil if there is none of these.
func nearestRecord(stored []records.Record, require family.Requirements) *records.Record {
	var stricter, good *records.Record
	for i := range stored {
		record := &stored[i]
		asked := compareAsked(require, record.Require)
		if asked == AskedSame {
			return record
		}
		if asked == AskedLess && (stricter == nil || record.Nonlinearity > stricter.Nonlinearity) {
			stricter = record
		}
		if record.Require == family.Good() {
			good = record
		}
	}

	if stricter != nil {
		return stricter
	}
	return good
}

// newStanding sets an outcome beside the nearest of the records of its n.
func newStanding(o outcome, stored []records.Record) Standing {
	record := nearestRecord(stored, o.require)
	if record == nil {
		return standingAlone(o, len(stored) > 0)
	}

	s := Standing{Record: record, Asked: compareAsked(o.require, record.Require)}
	if o.found {
		s.Difference = new(o.nonlinearity - record.Nonlinearity)
	}

	// A run that asked for less may have found a good function all the same.
	bothGood := o.good && record.Require == family.Good()
	s.LikeWithLike = record.Checked && (bothGood || o.checked && s.Asked == AskedSame)

	sentences := []string{s.figures()}
	if s.Asked != AskedSame {
		consequence := ", so the two figures are not alike."
		if bothGood {
			consequence = ", but its function is good too."
		}
		sentences = append(sentences, askedWords(o.require, record.Require)+consequence)
	}
	if o.found && !o.checked {
		sentences = append(sentences, "This run's function is "+history.NotCheckedInFull+", and may yet fail.")
	}
	if !record.Checked {
		sentences = append(sentences, "The record is "+history.NotCheckedInFull+".")
	}
	s.Words = strings.Join(sentences, " ")
	return s
}

// standingAlone is that of an outcome with no record to stand beside.
func standingAlone(o outcome, hasOtherKinds bool) Standing {
	s := Standing{
		Asked: compareAsked(o.require, family.Good()),
		Words: fmt.Sprintf("There is no stored record for n = %d.", o.n),
	}
	if hasOtherKinds {
		s.Words = fmt.Sprintf("There is no stored record for n = %d with these requirements.", o.n)
	}

	if s.Asked != AskedSame {
		s.Words += " " + askedWords(o.require, family.Good()) + "."
	}
	if o.found && !o.checked {
		s.Words += " This run's function is " + history.NotCheckedInFull + ", and may yet fail."
	}
	return s
}

// figures gives the record's nonlinearity, and the distance to it.
func (s Standing) figures() string {
	record := s.Record
	words := fmt.Sprintf("The stored record for n = %d is %d (%s, by the %s family)",
		record.N, record.Nonlinearity, record.Name, record.Family)

	switch {
	case s.Difference == nil:
		return words + "."
	case *s.Difference < 0:
		return fmt.Sprintf("%s; this run is %d below it.", words, -*s.Difference)
	case *s.Difference > 0:
		return fmt.Sprintf("%s; this run is %d above it.", words, *s.Difference)
	}
	return words + "; this run equals it."
}

// askedWords says how a run's requirements differ from others, in a sentence without its end.
func askedWords(asked, other family.Requirements) string {
	owner := "the record"
	if other == family.Good() {
		owner = "a good function"
	}

	less, more := differences(asked, other)
	without := "without " + strings.Join(less, ", ")
	with := "with " + strings.Join(more, ", ")
	switch compareAsked(asked, other) {
	case AskedLess:
		return fmt.Sprintf("This run asked for less than %s (%s)", owner, without)
	case AskedMore:
		return fmt.Sprintf("This run asked for more than %s (%s)", owner, with)
	}
	return fmt.Sprintf("This run asked for something other than %s (%s; %s)", owner, with, without)
}

// recordIsBetter reports whether the record's config gives all that the run asked for, and a higher nonlinearity.
func (s Standing) recordIsBetter() bool {
	serves := s.Record != nil && (s.Asked == AskedSame || s.Asked == AskedLess)
	return serves && (s.Difference == nil || *s.Difference < 0)
}
