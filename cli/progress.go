package cli

import (
	"fmt"
	"math"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/packip/packip/solvers"
)

// redrawInterval is also the delay before the first line, so that a quick run shows none.
const redrawInterval = 100 * time.Millisecond

// progress owns standard error. On a terminal it keeps one line there up to
// date: the time, and the phase or the objective, bound and gap.
type progress struct {
	mu    sync.Mutex
	timer *time.Timer // nil unless the line is live
	drawn int         // the width of the line on the screen
	phase string
	point solvers.Point
}

func startProgress(quiet bool) *progress {
	p := &progress{}
	p.enter("")
	if !quiet && term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb" {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.timer = time.AfterFunc(redrawInterval, p.redraw)
	}
	return p
}

// enter names what is being done, and forgets the last point.
func (p *progress) enter(phase string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.phase, p.point = printable(phase), solvers.Point{Objective: math.NaN(), Bound: math.NaN()}
}

func (p *progress) update(point solvers.Point) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.point = point
}

func (p *progress) hasSolution() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return !math.IsNaN(p.point.Objective)
}

// print writes a line that stays.
func (p *progress) print(line string) { p.aside(func() { fmt.Fprintln(os.Stderr, line) }) }

// aside clears the line while write uses the terminal.
func (p *progress) aside(write func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.draw("")
	write()
}

// stop erases the line for good.
func (p *progress) stop() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.timer != nil {
		p.timer.Stop()
		p.timer = nil
	}
	p.draw("")
}

func (p *progress) redraw() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.timer == nil {
		return
	}
	line := []rune(progressLine(time.Since(processStart), p.phase, p.point))
	if width, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil && width > 0 {
		line = line[:min(len(line), max(0, width-len("^C ")))] // a line that wraps cannot be redrawn
	}
	p.draw(string(line))
	p.timer.Reset(redrawInterval)
}

// draw overwrites the line with spaces, which unlike escape codes work on every
// terminal. It covers the "^C" that the terminal may have echoed too.
func (p *progress) draw(line string) {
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
	return fmt.Sprintf("%.1f s  objective %s  bound %s  gap %s",
		elapsed.Seconds(), brief(point.Objective), brief(point.Bound), percent(point.Gap()))
}
