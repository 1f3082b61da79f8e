// Package progress shows how far long work is: as a bar on a terminal, and else as plain lines.
package progress

import (
	"fmt"
	"io"
	"math"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"polarsearch/host/internal/sys/awake"
	"polarsearch/host/internal/sys/text"
)

const (
	// patience is how long work may take before anything is shown.
	patience = 700 * time.Millisecond
	// frameTime is the time between two drawings.
	frameTime = 200 * time.Millisecond

	// resolution is the number of marks on a bar.
	resolution = 1000
	// barWidth is the bar's own columns, and barMargin those of its percentage, ends and spaces.
	barWidth  = 20
	barMargin = 11
)

// A Meter shows one piece of work at a time, and is safe for concurrent use.
// Its times are awake times, so that a suspension does not spoil the estimate of the time left.
type Meter struct {
	out io.Writer
	// terminal is nil where no bar can be drawn.
	terminal *os.File
	started  time.Duration

	stop     chan struct{}
	stopOnce sync.Once
	drawing  sync.WaitGroup

	mu     sync.Mutex
	bar    *progressbar.ProgressBar
	step   string
	detail string
	aside  string
	done   float64
	// The time left is judged from when the step began, and how much of it was done then.
	began    time.Duration
	doneThen float64
	// nextLine is the earliest time for another plain line.
	nextLine time.Duration

	// checks holds those that are running. The first to be shown gets a line at once.
	checks        []*check
	hasShownCheck bool
	// announced is set once a check has been called long.
	announced bool
	// hidden is set from Hide until the next step.
	hidden bool
}

// New starts a meter. Close it before printing results.
func New(out io.Writer) *Meter {
	m := &Meter{
		out:      out,
		terminal: terminalOf(out, enableEscapes),
		started:  awake.Now(),
		stop:     make(chan struct{}),
	}
	m.drawing.Go(m.keepDrawing)
	return m
}

// terminalOf returns out if it is a terminal that acts on the escape sequences of a bar, and else nil.
func terminalOf(out io.Writer, enableEscapes func(*os.File) error) *os.File {
	file, isFile := out.(*os.File)
	if !isFile || !term.IsTerminal(int(file.Fd())) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	if err := enableEscapes(file); err != nil {
		return nil
	}
	return file
}

func (m *Meter) keepDrawing() {
	wait := patience
	for {
		select {
		case <-m.stop:
			return
		case <-time.After(wait):
		}
		m.draw()
		wait = frameTime
	}
}

// Step reports the current step, and its share done.
func (m *Meter) Step(step string, done float64) { m.Update(step, "", done) }

// Update is Step with a detail, which may change within the step.
func (m *Meter) Update(step, detail string, done float64) { m.UpdateWith(step, detail, "", done) }

// UpdateWith is Update with an aside, which is shown last, and only where there is room for all of it.
func (m *Meter) UpdateWith(step, detail, aside string, done float64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if step != m.step {
		m.step = step
		m.began = awake.Now()
		m.doneThen = done
	}
	m.hidden = false
	m.detail = detail
	m.aside = aside
	m.done = min(max(done, 0), 1)
}

// Note prints a line of its own.
func (m *Meter) Note(format string, args ...any) { m.Print(m.out, fmt.Sprintf(format, args...)) }

// A Warner is an output that keeps warnings apart from the other lines.
type Warner interface {
	Warn(message string)
}

// Warn is Note for what a user must see even with the progress hidden.
func (m *Meter) Warn(format string, args ...any) {
	warner, keepsApart := m.out.(Warner)
	if !keepsApart {
		m.Note(format, args...)
		return
	}
	warner.Warn(text.Lines(fmt.Sprintf(format, args...)))
}

// Print prints lines to a stream that may share the meter's terminal.
func (m *Meter) Print(w io.Writer, lines string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.erase()
	fmt.Fprintln(w, text.Lines(lines))
}

// Hide removes the bar until the next step, so that results can be written to its terminal.
func (m *Meter) Hide() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.step = ""
	m.hidden = true
	m.erase()
}

// Close removes the bar. It may be called again.
func (m *Meter) Close() {
	m.stopOnce.Do(func() { close(m.stop) })
	m.drawing.Wait()

	m.mu.Lock()
	defer m.mu.Unlock()
	m.erase()
}

func (m *Meter) erase() {
	if m.bar != nil {
		_ = m.bar.Clear()
		m.bar = nil
	}
}

func (m *Meter) draw() {
	m.mu.Lock()
	defer m.mu.Unlock()
	c := m.shownCheck()
	if m.hidden || m.step == "" && c == nil {
		return
	}

	var shown work = m
	if c != nil {
		shown = c
	}
	if c != nil && !m.hasShownCheck {
		m.hasShownCheck = true
		m.nextLine = 0
	}

	if m.terminal != nil {
		m.drawBar(shown)
	} else {
		m.drawLine(shown)
	}
}

// A work is what is drawn: the meter's own step, or a check.
type work interface {
	words(room int) string
	share() float64
}

func (m *Meter) share() float64 { return m.done }

// words returns the step, its detail, its time and its aside, in at most so many characters.
func (m *Meter) words(room int) string {
	words := m.step
	if m.detail != "" {
		words += ": " + m.detail
	}
	words += m.timeWords()

	if m.aside != "" {
		longer := []rune(text.Line(words + "; " + m.aside))
		if len(longer) <= room {
			return string(longer)
		}
	}
	return cut(words, room)
}

// cut returns words as one line of at most so many characters.
func cut(words string, room int) string {
	line := []rune(text.Line(words))
	return string(line[:min(len(line), room)])
}

// timeWords gives the time left. While nothing says how long that is, it gives the time spent, as a sign of life.
func (m *Meter) timeWords() string {
	spent := awake.Now() - m.began
	gained := m.done - m.doneThen

	// The first moments of a step say little about its pace.
	hasPace := gained >= 0.01 || gained > 0 && spent >= 10*time.Second
	if hasPace && m.done < 1 {
		left := duration(spent.Seconds() * (1 - m.done) / gained)
		return fmt.Sprintf(", %v left", wholeSeconds(left))
	}

	if spent < 2*time.Second {
		return ""
	}
	return fmt.Sprintf(", %v so far", spent.Truncate(time.Second))
}

func (m *Meter) drawLine(w work) {
	now := awake.Now()
	if now < m.nextLine {
		return
	}
	fmt.Fprintf(m.out, "%3.0f%% %s\n", 100*w.share(), w.words(math.MaxInt))

	// Lines thin out, so that the log of a long job stays short.
	age := now - m.started
	m.nextLine = now + min(2*time.Second+age/4, time.Hour)
}

func (m *Meter) drawBar(w work) {
	if m.bar == nil {
		// The extra mark keeps the bar from finishing, after which it would not be drawn again.
		m.bar = progressbar.NewOptions(resolution+1,
			progressbar.OptionSetWriter(m.out),
			progressbar.OptionSetWidth(barWidth),
			progressbar.OptionUseANSICodes(true),
			progressbar.OptionSetPredictTime(false),
			progressbar.OptionSetElapsedTime(false),
			progressbar.OptionShowDescriptionAtLineEnd(),
		)
	}

	// A line that wrapped could not be erased.
	room := math.MaxInt
	columns, _, err := term.GetSize(int(m.terminal.Fd()))
	if err == nil && columns > 0 {
		room = max(columns-barWidth-barMargin, 0)
	}

	const eraseRestOfLine = "\033[K"
	m.bar.Describe(w.words(room) + eraseRestOfLine)
	_ = m.bar.Set(int(w.share() * resolution))
}
