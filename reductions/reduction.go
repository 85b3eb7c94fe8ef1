package reductions

import (
	"fmt"
	"slices"

	"github.com/packip/packip/model"
)

// Reduction is a routing problem as a packing program, with the way back.
type Reduction struct {
	// Program has a 0/1 column for each route, a row for each request, and a row
	// for each link or node in each round or step. Its objective is the problem's.
	Program *model.Program
	// Columns has the route that each column stands for. For [Rounds] the program
	// ends with further columns, each of which closes a round.
	Columns []model.Route
	// Complete tells that no route which could be of use is missing, so that the
	// program's optimum is the problem's.
	Complete bool
}

// Routes maps a solution of the program, a value for each column, back to
// routes. It is an error if the solution is not feasible.
func (r *Reduction) Routes(solution []float64) ([]model.Route, error) {
	verdict, err := r.Program.Check(solution)
	if err != nil {
		return nil, err
	}
	if !verdict.Feasible() {
		return nil, fmt.Errorf("the solution is not feasible: %v", verdict.Violations[0])
	}
	var routes []model.Route
	for j, route := range r.Columns {
		if solution[j] == 1 {
			routes = append(routes, route)
		}
	}
	slices.SortFunc(routes, func(a, b model.Route) int { return a.Request - b.Request })
	return routes, nil
}
