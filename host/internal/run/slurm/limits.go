package slurm

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"regexp"
	"strconv"
	"strings"
	"time"
)

const (
	// mostWarning is the most that --signal takes.
	mostWarning = math.MaxUint16 * time.Second
	// mostLimit is the most that sbatch reads, as it counts the seconds in 32 bits.
	mostLimit = math.MaxInt32 * time.Second
	// earliness is how much earlier than asked Slurm may send its warning.
	earliness = time.Minute
	// leastWork is the time that a task must be sure of before it is warned.
	leastWork = time.Minute

	day = 24 * time.Hour
)

// A setting is an option of sbatch with its value.
type setting struct {
	// name is as the user wrote it.
	name  string
	value string
}

// These match the names of the options that are checked, as far as sbatch lets them be shortened.
var (
	timeName    = regexp.MustCompile(`^(--time|-t)$`)
	timeMinName = regexp.MustCompile(`^--time-(m|mi|min)?$`)
	signalName  = regexp.MustCompile(`^--si(g|gn|gna|gnal)?$`)
	coresName   = regexp.MustCompile(`^(--cpus-per-t(a|as|ask)?|-c)$`)
	wrapName    = regexp.MustCompile(`^--wr(a|ap)?$`)
)

// shortOption matches an option of one letter and its value, after any letters that take none.
var shortOption = regexp.MustCompile(`^-[HOQsvW]*([a-zA-Z])(.*)$`)

// Check returns an error for options that sbatch would refuse or misread, and for a time limit
// that leaves a task no time to work before its warning.
func (j Job) Check() error {
	if j.Warning%time.Second != 0 || j.Warning < time.Second || j.Warning > mostWarning {
		return fmt.Errorf("--warning: use whole seconds from 1s to %v, as Slurm takes no others", mostWarning)
	}
	settings, err := parseOptions(j.Options)
	if err != nil {
		return err
	}

	// Of each kind the last setting counts, and the variable only if there is none.
	warning := j.Warning
	limit := setting{name: "SBATCH_TIMELIMIT", value: "0"}
	if value := os.Getenv(limit.name); value != "" {
		limit.value = value
	}
	leastLimit := setting{value: "0"}

	for _, s := range settings {
		switch {
		case timeName.MatchString(s.name):
			limit = s
			_, err = parseLimit(s.value)
		case timeMinName.MatchString(s.name):
			leastLimit = s
			_, err = parseLimit(s.value)
		case signalName.MatchString(s.name):
			var signal warningSignal
			signal, err = parseSignal(s.value)
			warning = signal.before
		case coresName.MatchString(s.name):
			err = checkCores(s.value)
		case wrapName.MatchString(s.name):
			err = errors.New("sbatch would run that command in place of the search; leave it out")
		}
		if err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
	}

	if err := checkFit(limit, warning); err != nil {
		return err
	}
	return checkFit(leastLimit, warning)
}

// parseOptions pairs each option with its value, which may be joined to it or be the next word.
func parseOptions(words []string) ([]setting, error) {
	var settings []setting
	awaitsValue := false
	for _, word := range words {
		// A limit of -1 stands for none.
		isOption := len(word) > 1 && word[0] == '-' && word != "-1" && word != "--"
		if !isOption && !awaitsValue {
			// sbatch would take the word for the name of a script to run in place of ours.
			return nil, NoOption(word)
		}
		if !isOption {
			settings[len(settings)-1].value = word
			awaitsValue = false
			continue
		}

		name, value, joined := strings.Cut(word, "=")
		if short := shortOption.FindStringSubmatch(word); short != nil {
			name = "-" + short[1]
			value = short[2]
			joined = value != ""
		}
		settings = append(settings, setting{name: name, value: value})
		awaitsValue = !joined
	}
	return settings, nil
}

// NoOption is the error of a word that stands where an option should.
func NoOption(word string) error {
	return fmt.Errorf("%q is no option; put those for sbatch after --, as in -- --mem=8G", word)
}

// limitForms are sbatch's ways to write a time limit, with the unit of each number.
var limitForms = []struct {
	pattern *regexp.Regexp
	units   []time.Duration
}{
	{
		pattern: regexp.MustCompile(`^(\d+)(?::(\d+))?$`),
		units:   []time.Duration{time.Minute, time.Second},
	},
	{
		pattern: regexp.MustCompile(`^(\d+):(\d+):(\d+)$`),
		units:   []time.Duration{time.Hour, time.Minute, time.Second},
	},
	{
		pattern: regexp.MustCompile(`^(\d+)-(\d+)(?::(\d+))?(?::(\d+))?$`),
		units:   []time.Duration{day, time.Hour, time.Minute, time.Second},
	},
}

// parseLimit reads a time limit as sbatch does, which rounds up to a minute. Zero stands for none.
func parseLimit(value string) (time.Duration, error) {
	if value == "-1" || strings.EqualFold(value, "infinite") || strings.EqualFold(value, "unlimited") {
		return 0, nil
	}

	for _, form := range limitForms {
		match := form.pattern.FindStringSubmatch(value)
		if match == nil {
			continue
		}

		var limit time.Duration
		for i, unit := range form.units {
			// The zero stands in for a number that is left out.
			count, err := strconv.ParseInt("0"+match[i+1], 10, 64)
			room := mostLimit - time.Minute - limit
			if err != nil || count > int64(room/unit) {
				return 0, fmt.Errorf("%q is more than Slurm can count; for no limit, use UNLIMITED", value)
			}
			limit += time.Duration(count) * unit
		}
		return (limit + time.Minute - time.Second).Truncate(time.Minute), nil
	}
	return 0, fmt.Errorf("%q is no time limit of Slurm's; use MINUTES, HOURS:MINUTES:SECONDS or DAYS-HOURS, "+
		"such as 90, 12:00:00 or 2-0", value)
}

// batchSignal matches a --signal that is sent to the script's own process, which the search is.
var batchSignal = regexp.MustCompile(`(?i)^(B|BR|RB):(\w+)(?:@(\d+))?$`)

// A warningSignal is the value of a --signal.
type warningSignal struct {
	// flags are the letters before the colon.
	flags string
	name  string
	// before is how long before the limit it is sent.
	before time.Duration
}

func parseSignal(value string) (warningSignal, error) {
	wrong := fmt.Errorf("use B:USR1@SECONDS, with 1 to %d seconds, or give --warning in its place", math.MaxUint16)
	match := batchSignal.FindStringSubmatch(value)
	if match == nil {
		return warningSignal{}, wrong
	}

	const sbatchsDefault = "60"
	seconds, err := strconv.ParseUint(cmp.Or(match[3], sbatchsDefault), 10, 16)
	if err != nil || seconds == 0 {
		return warningSignal{}, wrong
	}
	return warningSignal{flags: match[1], name: match[2], before: time.Duration(seconds) * time.Second}, nil
}

func checkCores(value string) error {
	cores, err := strconv.Atoi(value)
	if err != nil || cores < 1 {
		return errors.New("use a positive integer")
	}
	return nil
}

// checkFit refuses a limit under which a task might be warned as it starts, and so only ever requeue.
func checkFit(s setting, warning time.Duration) error {
	limit, err := parseLimit(s.value)
	if err != nil {
		return fmt.Errorf("%s: %w", s.name, err)
	}

	least := leastWork + earliness + warning
	if limit == 0 || limit >= least {
		return nil
	}
	return fmt.Errorf("%s: a limit of %v is too short for a warning %v before it, "+
		"which Slurm may send a minute early; allow %.0f minutes or more, or shorten the warning",
		s.name, limit, warning, math.Ceil(least.Minutes()))
}
