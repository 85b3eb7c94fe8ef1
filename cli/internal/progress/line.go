// Package progress shows on standard error how a run is going.
package progress

import (
	"fmt"
	"math"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/packip/packip/cli/internal/plain"
	"github.com/packip/packip/solvers"
)

// redrawInterval is also the delay before the first line, so that a quick run shows none.
const redrawInterval = 100 * time.Millisecond

// Line owns standard error. On a terminal it keeps one line there up to
// date: the time, and the phase or the objective, bound and gap.
type Line struct {
	since time.Time // the moment from which the line counts
	mu    sync.Mutex
	timer *time.Timer // nil unless the line is live
	drawn int         // the width of the line on the screen
	phase string
	point solvers.Point
}

// Start begins a line that counts the time since the given moment.
func Start(since time.Time, quiet bool) *Line {
	p := &Line{since: since}
	p.Enter("")
	if !quiet && term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb" {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.timer = time.AfterFunc(redrawInterval, p.redraw)
	}
	return p
}

// Enter names what is being done, and forgets the last point.
func (p *Line) Enter(phase string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.phase, p.point = plain.Printable(phase), solvers.Point{Objective: math.NaN(), Bound: math.NaN()}
}

// Update shows the objective and the bound of point.
func (p *Line) Update(point solvers.Point) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.point = point
}

// HasSolution reports whether the last point had an objective.
func (p *Line) HasSolution() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return !math.IsNaN(p.point.Objective)
}

// Print writes a line that stays.
func (p *Line) Print(line string) { p.Aside(func() { fmt.Fprintln(os.Stderr, line) }) }

// Aside clears the line while write uses the terminal.
func (p *Line) Aside(write func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.draw("")
	write()
}

// Stop erases the line for good.
func (p *Line) Stop() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.timer != nil {
		p.timer.Stop()
		p.timer = nil
	}
	p.draw("")
}

func (p *Line) redraw() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.timer == nil {
		return
	}
	line := []rune(progressLine(time.Since(p.since), p.phase, p.point))
	if width, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil && width > 0 {
		line = line[:min(len(line), max(0, width-len("^C ")))] // a line that wraps cannot be redrawn
	}
	p.draw(string(line))
	p.timer.Reset(redrawInterval)
}

// draw overwrites the line with spaces, which unlike escape codes work on every
// terminal. It covers the "^C" that the terminal may have echoed too.
func (p *Line) draw(line string) {
	if p.drawn > 0 || line != "" {
		fmt.Fprintf(os.Stderr, "\r%s\r%s", strings.Repeat(" ", p.drawn), line)
	}
	if p.drawn = len([]rune(line)); p.drawn > 0 {
		p.drawn += len("^C")
	}
}

func progressLine(elapsed time.Duration, phase string, point solvers.Point) string {
	if math.IsNaN(point.Objective) && math.IsNaN(point.Bound) {
		return fmt.Sprintf("%.1f s  %s", elapsed.Seconds(), phase)
	}
	return fmt.Sprintf("%.1f s  %s", elapsed.Seconds(), pointText(point))
}

// LogLine describes a new incumbent, and names the technique that found it.
func LogLine(elapsed time.Duration, point solvers.Point, technique string) string {
	return fmt.Sprintf("%.2f s  %s  by %s", elapsed.Seconds(), pointText(point), technique)
}

func pointText(point solvers.Point) string {
	return fmt.Sprintf("objective %s  bound %s  gap %s", plain.Brief(point.Objective), plain.Brief(point.Bound), plain.Percent(point.Gap()))
}
