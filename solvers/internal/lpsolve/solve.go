package lpsolve

import (
	"math"
	"slices"
	"sync"
	"time"

	"github.com/ebitengine/purego"

	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
)

// Status is what lp_solve says of a program.
type Status int

// The statuses.
const (
	Failed Status = iota // it gave up, as a rule for numerical reasons
	Optimal
	Infeasible
	Unbounded // of an integer program, only that its relaxation is
	Stopped   // the meter ran out
)

// Settings steer one solve. The zero value is branch and bound to optimality.
type Settings struct {
	// Relax drops integrality, and asks for prices.
	Relax bool
	// Strict tightens the integer tolerance, so that large entries hide fewer
	// violations. The search may then never end.
	Strict bool
	// Cutoff, if set, is an objective that a solution must beat.
	Cutoff *float64
	// Improved, if set, is given each new incumbent while Solve waits for it,
	// and reports whether the search is to go on.
	Improved func(x []float64) bool
}

// Answer is the outcome of a solve.
type Answer struct {
	Status Status
	// X has a value for each column if the status is Optimal.
	X []float64
	// Prices has, for a relaxation that is Optimal, the gain from raising each
	// row's limit by 1.
	Prices []float64
}

const (
	// grace is how long a solve may ignore the end of its context before it is
	// left to finish alone. lp_solve does not poll while it scales or factorises.
	grace = 100 * time.Millisecond

	// The ticks for handing over a column, and for lp_solve's work between two
	// polls, which is about one pivot.
	ticksPerColumn = 2000
	ticksPerPoll   = 1000

	// An integer column counts as whole within these tolerances.
	usualEpsInteger  = 1e-7
	strictEpsInteger = 1e-9

	// noGap is the gap within which a branch is cut, whatever the build's default.
	noGap = 1e-11

	// messageIncumbent selects lp_solve's MSG_MILPFEASIBLE and MSG_MILPBETTER.
	messageIncumbent = 128 | 512
)

// Solve runs lp_solve on the valid program p until it ends or the meter runs out.
func (l *Library) Solve(meter *work.Meter, p *model.Program, s Settings) (Answer, error) {
	if err := representable(p); err != nil {
		return Answer{}, err
	}
	if crossed(p) {
		return Answer{Status: Infeasible}, nil
	}
	c := &call{library: l, program: p, scales: newScales(p), settings: s, meter: meter, pollTicks: ticksPerPoll + 8*len(p.Rows)}
	for _, column := range p.Columns {
		c.pollTicks += 8 + len(column.Entries)
	}
	var (
		answer Answer
		err    error
		done   = make(chan struct{})
	)
	go func() {
		defer close(done)
		answer, err = c.run()
	}()
	select {
	case <-done:
		return answer, err
	case <-meter.Context().Done():
	}
	select {
	case <-done:
		return answer, err
	case <-time.After(grace):
		c.abandon()
		return Answer{Status: Stopped}, nil
	}
}

// call is one solve in progress.
type call struct {
	library   *Library
	program   *model.Program
	scales    scales
	settings  Settings
	pollTicks int

	mutex   sync.Mutex // held while the caller's meter or callback is in use
	meter   *work.Meter
	aborted bool
}

// calls maps each handle being solved to its call, for the callbacks.
var calls sync.Map

// callbacks returns the C functions that all calls share: they are never freed.
var callbacks = sync.OnceValues(func() (abort, message uintptr) {
	abort = purego.NewCallback(func(lp, _ uintptr) uintptr {
		if c, ok := calls.Load(handle(lp)); ok && c.(*call).spend(c.(*call).pollTicks) {
			return 0
		}
		return 1
	})
	message = purego.NewCallback(func(lp, _, _ uintptr) uintptr {
		if c, ok := calls.Load(handle(lp)); ok {
			c.(*call).improved(handle(lp))
		}
		return 0
	})
	return abort, message
})

// spend counts ticks and reports whether the solve may go on.
func (c *call) spend(ticks int) bool {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.aborted = c.aborted || !c.meter.Spend(ticks)
	return !c.aborted
}

// abandon cuts the call off from its caller.
func (c *call) abandon() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.aborted, c.settings.Improved = true, nil
}

func (c *call) improved(lp handle) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if x := c.variables(lp); x != nil && c.settings.Improved != nil && !c.settings.Improved(x) {
		c.aborted = true
	}
}

func (c *call) run() (Answer, error) {
	l := c.library
	lp := l.makeLP(int32(len(c.program.Rows)), 0)
	if lp == 0 {
		return Answer{}, errRefused
	}
	defer l.deleteLP(lp)
	calls.Store(lp, c)
	defer calls.Delete(lp)
	c.configure(lp)
	if err := c.build(lp); err != nil {
		return Answer{}, err
	}
	if !c.spend(0) {
		return Answer{Status: Stopped}, nil
	}
	return c.read(lp, l.solve(lp)), nil
}

// configure silences lp and removes the defaults that would cut off optima: the
// gaps, and the limit on the tree's depth.
func (c *call) configure(lp handle) {
	l, s := c.library, &c.settings
	l.setVerbose(lp, 0)
	l.setOutputFile(lp, "")
	abort, message := callbacks()
	l.putAbortFunc(lp, abort, 0)
	l.putMessageFunc(lp, message, 0, messageIncumbent)
	l.setDepthLimit(lp, 0)
	l.setGap(lp, true, noGap)
	l.setGap(lp, false, noGap)
	l.setEpsInteger(lp, usualEpsInteger)
	if s.Strict {
		l.setEpsInteger(lp, strictEpsInteger)
	}
}

// read interprets the code that lp_solve's solve returned.
func (c *call) read(lp handle, code int32) Answer {
	const optimal, infeasible, unbounded = 0, 2, 3
	switch {
	case !c.spend(0):
		// An aborted search may return any code, even optimal or infeasible.
		return Answer{Status: Stopped}
	case code == infeasible:
		return Answer{Status: Infeasible}
	case code == unbounded:
		return Answer{Status: Unbounded}
	case code != optimal:
		return Answer{Status: Failed}
	}
	answer := Answer{Status: Optimal, X: c.variables(lp)}
	switch {
	case answer.X == nil:
		return Answer{Status: Failed}
	case slices.ContainsFunc(answer.X, func(v float64) bool { return math.Abs(v) >= infinity }):
		// lp_solve calls it optimal when a column that no row limits is infinite.
		return Answer{Status: Unbounded}
	case c.settings.Relax:
		answer.Prices = c.prices(lp)
	}
	return answer
}

func (c *call) variables(lp handle) []float64 {
	x := make([]float64, len(c.program.Columns)+1)
	if !c.library.getVariables(lp, &x[0]) {
		return nil
	}
	for j, column := range c.program.Columns {
		at, direction := frame(column)
		x[j] = at + direction*x[j]
	}
	return x[:len(x)-1]
}

func (c *call) prices(lp handle) []float64 {
	rows := len(c.program.Rows)
	duals := make([]float64, 1+rows+max(len(c.program.Columns), 1))
	if !c.library.getDualSolution(lp, &duals[0]) {
		return nil
	}
	prices := duals[1 : 1+rows]
	for i, dual := range prices {
		prices[i] = -dual * c.scales.rows[i] / c.scales.cost
	}
	return prices
}
