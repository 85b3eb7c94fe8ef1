package peers

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/packip/packip/cli/internal/standings"
	"github.com/packip/packip/solvers"
)

// dialect is how one kind of solver is started and understood.
type dialect struct {
	name string
	// arguments returns its command line, after writing any file that this needs.
	arguments func(f files, l Limits) ([]string, error)
	// claim reads what it says from the end of its log and the start of its
	// solution file. Both may be empty.
	claim func(log, solution string) claim
	// own is set for packip itself, which needs no working directory of its own.
	own bool
}

// files are the paths of one run.
type files struct{ model, solution, options string }

// claim is what a solver says of the minimisation that it was given.
type claim struct {
	status           solvers.Status // Unknown unless it claims a proof or a fault
	objective, bound float64
	note             string
	// empty is set if it says that it has no solution, and so need not write one.
	empty bool
}

var dialects = []dialect{
	{name: "highs", arguments: highsArguments, claim: highsClaim},
	{name: "scip", arguments: scipArguments, claim: scipClaim},
	{name: "cbc", arguments: cbcArguments, claim: cbcClaim},
	{name: "glpsol", arguments: glpsolArguments, claim: glpsolClaim},
}

func highsArguments(f files, l Limits) ([]string, error) {
	options := fmt.Sprintf("mip_rel_gap = %g\nthreads = %d\n", l.Gap, l.Threads)
	return []string{"--time_limit", fmt.Sprint(l.Time.Seconds()), "--options_file", f.options, "--solution_file", f.solution, f.model},
		os.WriteFile(f.options, []byte(options), 0o600)
}

func highsClaim(log, solution string) claim {
	c := claim{objective: lastNumber(solution, `(?m)^Objective (\S+)`), bound: lastNumber(log, `Dual bound +(\S+)`)}
	c.status = statusIn(solution, "Model status\nOptimal", "Model status\nInfeasible", "Model status\nUnbounded")
	if strings.Contains(solution, "infeasible or unbounded") {
		c.note = "infeasible or unbounded"
	}
	if strings.Contains(log, "Parser reached timeout") || strings.Contains(log, "reader reached time_limit") {
		c.empty, c.note = true, "the time ran out while it read the model"
	}
	return c
}

// scipArguments gives SCIP's shell the paths from the folder in which it runs,
// since it would split a path at a space.
func scipArguments(f files, l Limits) ([]string, error) {
	model, err := filepath.Rel(filepath.Dir(f.solution), f.model)
	if err != nil {
		return nil, err
	}
	options := fmt.Sprintf("limits/time = %g\nlimits/gap = %g\ntiming/reading = TRUE\n", l.Time.Seconds(), l.Gap)
	return []string{"-s", f.options, "-c", "read " + model, "-c", "optimize", "-c", "write solution " + filepath.Base(f.solution), "-c", "quit"},
		os.WriteFile(f.options, []byte(options), 0o600)
}

func scipClaim(log, solution string) claim {
	first, _, _ := strings.Cut(solution, "\n")
	c := claim{
		status:    statusIn(first, "optimal solution found", "infeasible", "unbounded"),
		objective: lastNumber(solution, `(?m)^objective value: +(\S+)`), bound: lastNumber(log, `Dual Bound +: +(\S+)`),
		empty: strings.Contains(solution, "no solution available"),
	}
	if math.Abs(c.bound) >= 1e20 { // its infinity
		c.bound = math.NaN()
	}
	if strings.Contains(first, "infeasible or unbounded") {
		c.status, c.note = solvers.Unknown, "infeasible or unbounded"
	}
	return c
}

func cbcArguments(f files, l Limits) ([]string, error) {
	arguments := []string{f.model, "-timeMode", "elapsed", "-seconds", fmt.Sprint(l.Time.Seconds()), "-ratioGap", fmt.Sprint(l.Gap)}
	if l.Threads > 1 {
		arguments = append(arguments, "-threads", strconv.Itoa(l.Threads))
	}
	return append(arguments, "-solve", "-solution", f.solution), nil
}

func cbcClaim(log, solution string) claim {
	first, _, _ := strings.Cut(solution, "\n")
	return claim{
		status:    statusIn(first, "Optimal", "nfeasible", "Unbounded"),
		objective: lastNumber(first, `objective value (\S+)`), bound: lastNumber(log, `Lower bound: +(\S+)`),
	}
}

// glpsolArguments rounds the time to the whole seconds that glpsol takes.
func glpsolArguments(f files, l Limits) ([]string, error) {
	seconds := int(min(max(1, math.Round(l.Time.Seconds())), math.MaxInt32/1000))
	return []string{"--freemps", f.model, "--tmlim", strconv.Itoa(seconds), "--mipgap", fmt.Sprint(l.Gap), "--write", f.solution}, nil
}

func glpsolClaim(log, solution string) claim {
	c := claim{
		status:    statusIn(log, "INTEGER OPTIMAL SOLUTION FOUND", " HAS NO ", "HAS UNBOUNDED"),
		objective: lastNumber(solution, `(?m)^s .* (\S+)$`), bound: lastNumber(log, `(?m)^\+ *\d+:.* >= +(\S+)`),
	}
	switch {
	case strings.Contains(solution, "Status:     OPTIMAL"): // a model without integers
		c.status = solvers.Optimal
	case strings.Contains(log, "NO DUAL FEASIBLE"):
		c.status, c.note = solvers.Unknown, "infeasible or unbounded"
	}
	return c
}

func ownDialect(command string) dialect {
	return dialect{name: command, own: true, claim: ownClaim, arguments: func(f files, l Limits) ([]string, error) {
		return []string{
			command, f.model, "--time", fmt.Sprint(l.Time.Seconds()), "--gap", fmt.Sprint(l.Gap),
			"--threads", strconv.Itoa(l.Threads), "--out", f.solution, "--literal=" + strconv.FormatBool(l.Literal),
		}, nil
	}}
}

func ownClaim(log, solution string) claim {
	c := claim{
		status:    statusIn(solution, `"status": "optimal"`, `"status": "infeasible"`, `"status": "unbounded"`),
		objective: lastNumber(solution, `(?m)^  "objective": ([^,]+)`), bound: lastNumber(solution, `(?m)^  "bound": ([^,]+)`),
	}
	if wrong := lastMatch(log, regexp.QuoteMeta(solvers.ErrWrongAnswer.Error())+`: ([^;\n]*)`); wrong != "" {
		c.status, c.note = standings.Wrong, wrong
	} else if missing := lastMatch(log, "("+regexp.QuoteMeta(solvers.ErrNoLPSolve.Error())+".*)"); missing != "" {
		c.status, c.note = standings.Skipped, missing
	}
	return c
}

// statusIn returns the status whose words text holds.
func statusIn(text, optimal, infeasible, unbounded string) solvers.Status {
	switch {
	case strings.Contains(text, optimal):
		return solvers.Optimal
	case strings.Contains(text, infeasible):
		return solvers.Infeasible
	case strings.Contains(text, unbounded):
		return solvers.Unbounded
	}
	return solvers.Unknown
}

// lastMatch returns the group of the last match of pattern in text, or "".
func lastMatch(text, pattern string) string {
	matches := regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1)
	if matches == nil {
		return ""
	}
	return matches[len(matches)-1][1]
}

// lastNumber is lastMatch as a number, or NaN if it is none or stands for infinity.
func lastNumber(text, pattern string) float64 {
	if v, err := strconv.ParseFloat(lastMatch(text, pattern), 64); err == nil && math.Abs(v) < 1e30 {
		return v
	}
	return math.NaN()
}
