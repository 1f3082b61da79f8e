// Package progress shows how far long work is: as a bar on a terminal, and else as plain lines.
package progress

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"polarsearch/host/internal/text"
)

const (
	// patience is how long work may take before anything is shown.
	patience = 700 * time.Millisecond
	// resolution is the number of marks on a bar.
	resolution = 1000
)

// A Meter shows one piece of work at a time, and is safe for concurrent use.
type Meter struct {
	out  io.Writer
	tty  *os.File // nil off a terminal
	stop chan struct{}
	once sync.Once
	wg   sync.WaitGroup

	mu           sync.Mutex
	bar          *progressbar.ProgressBar
	step, detail string
	done         float64
	// The time left is judged from when the step began, and how much of it was done then.
	began    time.Time
	doneThen float64
	started  time.Time
	nextLine time.Time
}

// New starts a meter. Close it before printing results.
func New(out io.Writer) *Meter {
	m := &Meter{out: out, stop: make(chan struct{}), started: time.Now()}
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		m.tty = file
	}
	m.wg.Go(func() {
		for wait := patience; ; wait = 200 * time.Millisecond {
			select {
			case <-m.stop:
				return
			case <-time.After(wait):
				m.draw()
			}
		}
	})
	return m
}

// Step reports the current step, and its share done.
func (m *Meter) Step(step string, done float64) { m.Update(step, "", done) }

// Update is Step with a detail, which may change within the step.
func (m *Meter) Update(step, detail string, done float64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if step != m.step {
		m.step, m.began, m.doneThen = step, time.Now(), done
	}
	m.detail, m.done = detail, min(max(done, 0), 1)
}

// Note prints a line of its own.
func (m *Meter) Note(format string, args ...any) { m.Print(m.out, fmt.Sprintf(format, args...)) }

// Print prints lines to a stream that may share the meter's terminal.
func (m *Meter) Print(w io.Writer, lines string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.erase()
	fmt.Fprintln(w, text.Lines(lines))
}

// Close removes the bar. It may be called again.
func (m *Meter) Close() {
	m.once.Do(func() { close(m.stop) })
	m.wg.Wait()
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
	if m.step == "" {
		return
	}
	words := m.step
	if m.detail != "" {
		words += ": " + m.detail
	}
	if gained := m.done - m.doneThen; gained > 0 && m.done < 1 {
		left := min(time.Since(m.began).Seconds()*(1-m.done)/gained, 1e9)
		words += fmt.Sprintf(", %v left", time.Duration(left+1)*time.Second)
	}
	words = text.Line(words)
	if m.tty != nil {
		m.drawBar(words)
	} else if now := time.Now(); now.After(m.nextLine) {
		// Lines thin out, so that the log of a long job stays short.
		m.nextLine = now.Add(min(2*time.Second+now.Sub(m.started)/4, time.Hour))
		fmt.Fprintf(m.out, "%3.0f%% %s\n", 100*m.done, words)
	}
}

func (m *Meter) drawBar(words string) {
	const barWidth = 20
	if m.bar == nil {
		m.bar = progressbar.NewOptions(resolution+1,
			progressbar.OptionSetWriter(m.out), progressbar.OptionSetWidth(barWidth), progressbar.OptionUseANSICodes(true),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionShowDescriptionAtLineEnd())
	}
	if width, _, err := term.GetSize(int(m.tty.Fd())); err == nil && width > 0 {
		runes := []rune(words)
		words = string(runes[:min(len(runes), max(width-barWidth-11, 0))])
	}
	m.bar.Describe(words + "\033[K")
	_ = m.bar.Set(int(m.done * resolution))
}
