package solvers

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/packip/packip/internal/label"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/diverse"
	"github.com/packip/packip/solvers/internal/integer"
)

const (
	// firstShare of the run goes to the best solution, and retryShare of the rest if
	// that has found none.
	firstShare, retryShare = 0.5, 0.9
	// proofShare is what a later solution may take of the rest while all are proven.
	proofShare = 1.0 / 3
	// The walk takes walkShare of a solution's time, up to walkTicks.
	walkShare, walkTicks = 0.25, 50e6
	// setupTicks, for each nonzero, is the least in which a solve improves on the walk.
	setupTicks = 500
)

// alternatives is [Solve] for Options.Solutions. It finds one solution after
// another, each by a solve of the program with cuts around the earlier ones, which
// starts from the end of a walk.
func alternatives(ctx context.Context, p *model.Program, o Options) (*Result, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	whole := o
	whole.Target, whole.AbsGap, whole.Stall = nil, 0, 0 // they end each solve, not the series
	r, err := begin(ctx, p, whole)
	if err != nil {
		return nil, err
	}
	defer r.cancel()
	s := &series{run: r, each: o}
	s.each.Solutions = 0
	if err := s.findFirst(); err != nil {
		return nil, err
	}
	result := r.result
	if result.Solution != nil && o.Solutions > 1 {
		if err := s.findOthers(); err != nil && r.meter.Context().Err() == nil {
			return nil, err
		}
		slices.SortStableFunc(result.Solutions, func(a, b Alternative) int { return cmp.Compare(r.gain(a.Objective, b.Objective), 0) })
		if result.SolutionsProven = result.SolutionsProven && s.complete; !result.SolutionsProven && r.meter.Done() {
			result.Stopped = r.limitReached()
		}
	}
	return r.end(), nil
}

// series is a run that finds several solutions.
type series struct {
	*run
	each     Options // of each solve, but for the limits
	complete bool    // there are as many as asked for, or no more exist

	exclusion *diverse.Exclusion
	scale     float64 // of the exclusion's objective
	mapping   *integer.Mapping
	walk      *diverse.Walk // nil if the program has no integer form
	nonzeros  int
}

// left returns what remains of the run, in ticks or nanoseconds.
func (s *series) left() float64 {
	if deadline, ok := s.meter.Context().Deadline(); ok && s.options.Work == 0 {
		return float64(time.Until(deadline))
	}
	return float64(s.meter.Left())
}

// solve runs a single solve for a share of what remains.
func (s *series) solve(p *model.Program, o Options, share float64) (*Result, error) {
	if deadline, ok := s.meter.Context().Deadline(); ok && o.Work == 0 {
		o.Time = max(1, time.Duration(share*float64(time.Until(deadline))))
	} else if o.Work > 0 {
		o.Work = max(1, int64(min(share*float64(s.meter.Left()), math.MaxInt64/2)))
	}
	result, err := Solve(s.meter.Context(), p, o)
	if err == nil {
		s.meter.Charge(result.work)
	}
	return result, err
}

// findFirst makes the result that of a plain solve.
func (s *series) findFirst() error {
	o, share := s.each, firstShare
	if s.options.Solutions == 1 {
		share = 1
	}
	o.Progress = func(now Point) { s.report(now.Objective, now.Bound) }
	if o.OnIncumbent != nil {
		o.OnIncumbent = func(found Incumbent) {
			found.Elapsed = s.result.Elapsed
			s.options.OnIncumbent(found)
		}
	}
	first, err := s.solve(s.program, o, share)
	if err == nil && first.Status == Unknown && share < 1 && !s.meter.Done() {
		o.Seed++
		first, err = s.solve(s.program, o, retryShare)
	}
	if err != nil {
		return err
	}
	if first.Trace = s.result.Trace; first.Solution != nil {
		first.Solutions = []Alternative{{first.Objective, first.Solution}}
		if len(first.Trace) > 0 {
			last := &first.Trace[len(first.Trace)-1]
			last.Objective, last.Bound = first.Objective, first.Bound
		}
	}
	first.SolutionsProven = first.Status == Optimal || first.Status == Infeasible
	*s.result = *first
	return nil
}

func (s *series) findOthers() error {
	if err := s.prepare(); err != nil {
		return err
	}
	for result := s.result; len(result.Solutions) < s.options.Solutions; {
		if s.meter.Done() {
			return nil
		}
		x, err := s.next(1 / float64(s.options.Solutions-len(result.Solutions)))
		if x == nil {
			return err
		}
		if err := s.add(x); err != nil {
			return err
		}
	}
	s.complete = true
	return nil
}

func (s *series) prepare() error {
	ctx, differ := s.meter.Context(), min(max(s.options.Differ, 1), len(s.program.Columns)+1)
	reading, err := s.program.Reading()
	if err != nil {
		return err
	}
	if s.exclusion, err = diverse.NewExclusion(ctx, reading.Program, s.result.Solution, s.options.Solutions, differ); err != nil {
		return err
	}
	s.scale, s.nonzeros = reading.ObjectiveScale, writtenSize(s.program).Nonzeros
	if j := s.exclusion.Guessed; j >= 0 {
		s.result.SolutionsProven = false
		s.warn("in further solutions, unbounded variables stay within %d of their values in the first; for a proof, give bounds to those such as %s",
			diverse.Reach, label.Of(s.program.Columns[j].Name, j))
	}
	if s.mapping, err = integer.New(ctx, s.exclusion.Boxed); errors.Is(err, integer.ErrUnsupported) {
		return nil
	} else if err != nil {
		return err
	}
	s.walk = diverse.NewWalk(s.mapping.Inner, differ)
	s.walk.Add(s.mapping.Project(s.result.Solution))
	return nil
}

// next returns the best solution that differs enough which it can find in about
// the given share of what remains, or nil.
func (s *series) next(share float64) ([]float64, error) {
	result := s.result
	last := result.Solutions[len(result.Solutions)-1].Objective
	x := s.walked(share)
	switch {
	case result.SolutionsProven && s.reaches(x, last):
		return x, nil
	case x == nil:
		share = max(share, firstShare)
	case result.SolutionsProven:
		share = max(share, proofShare)
	}
	if x != nil && share*s.left() < setupTicks*float64(s.nonzeros+len(result.Solutions)*len(x)) {
		result.SolutionsProven, result.Stopped = false, StopTime
		if s.options.Work > 0 {
			result.Stopped = StopWork
		}
		return x, nil
	}
	found, err := s.solve(s.exclusion.Program(), s.nextOptions(x, last), share)
	if err != nil {
		return nil, err
	}
	// Why lp_solve was needed is told once, in terms of the program without cuts.
	s.warnOnce(slices.DeleteFunc(found.Warnings, func(w string) bool { return strings.HasSuffix(w, handedOver) })...)
	result.Delegated = result.Delegated || found.Delegated
	if found.Solution != nil {
		x = slices.Clone(found.Solution[:len(s.program.Columns)])
	}
	s.complete = found.Status == Infeasible
	if !s.complete && found.Status != Optimal && (!result.SolutionsProven || !s.reaches(x, last)) {
		result.SolutionsProven, result.Stopped = false, found.Stopped
	}
	return x, nil
}

// walked returns the end of a walk, if that is a solution that differs enough.
func (s *series) walked(share float64) []float64 {
	if s.walk == nil {
		return nil
	}
	x := s.walk.Next(s.meter, int64(min(walkShare*share*s.left(), walkTicks)))
	if x == nil || !s.mapping.Accepts(x) || !s.exclusion.Admits(s.mapping.Solution(x)) {
		return nil
	}
	return s.mapping.Solution(x)
}

// nextOptions returns the options of a solve from start, which may be nil. Once the
// last solution is proven, one that ties with it cannot be beaten.
func (s *series) nextOptions(start []float64, last float64) Options {
	o := s.each
	o.Progress, o.OnIncumbent, o.Start, o.StartPrices, o.AbsGap = nil, nil, nil, nil, o.AbsGap*s.scale
	if o.inner = true; start != nil {
		o.Start = s.exclusion.Extend(start)
	}
	if s.result.SolutionsProven && (o.Target == nil || s.gain(last, *o.Target) > 0) {
		o.Target = &last
	}
	if o.Target != nil {
		o.Target = new(*o.Target * s.scale)
	}
	return o
}

// reaches reports whether x, which may be nil, has the given objective.
func (s *series) reaches(x []float64, objective float64) bool {
	if x == nil {
		return false
	}
	verdict, err := s.program.Check(x)
	return err == nil && verdict.Objective == objective
}

// add checks x and makes it one of the solutions. If the first was not proven, it
// may be the best.
func (s *series) add(x []float64) error {
	verdict, err := s.check(x)
	if err != nil {
		return err
	}
	result := s.result
	result.Solutions = append(result.Solutions, Alternative{verdict.Objective, x})
	if s.exclusion.Add(x); s.walk != nil {
		s.walk.Add(s.mapping.Project(x))
	}
	s.warnOnce(verdict.Warning)
	if s.gain(result.Objective, verdict.Objective) > 0 {
		result.Solution = x
		s.incumbent(verdict.Objective, result.Bound, "alternatives", func() []float64 { return slices.Clone(x) })
	}
	return nil
}

// warnOnce passes on the warnings of which the result has none of the same kind.
func (s *series) warnOnce(warnings ...string) {
	kind := func(warning string) string { return warning[:min(len(warning), 40)] }
	for _, warning := range warnings {
		if warning != "" && !slices.ContainsFunc(s.result.Warnings, func(w string) bool { return kind(w) == kind(warning) }) {
			s.warn("%s", warning)
		}
	}
}
