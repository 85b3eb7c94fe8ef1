package routes

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/packip/packip/internal/formula"
	"github.com/packip/packip/model"
	"github.com/packip/packip/parser/internal/document"
	"github.com/packip/packip/parser/internal/sheet"
)

// The columns of a table of routes that are read. Those from problemColumn on
// hold the setting, which every row repeats: a table has no other place that
// survives sorting, filtering and every CSV reader.
const (
	requestColumn = iota
	statusColumn
	roundColumn
	nodesColumn
	linksColumn
	timesColumn
	problemColumn
	directedColumn
	disjointColumn
	maxHopsColumn
	deadlineColumn
	allCapacitiesColumn
	versionColumn
)

var routeColumns = []sheet.Column{
	requestColumn:       {Names: []string{"request"}, Required: true},
	statusColumn:        {Names: []string{"status"}},
	roundColumn:         {Names: []string{"round"}},
	nodesColumn:         {Names: []string{"nodes", "path"}},
	linksColumn:         {Names: []string{"links"}},
	timesColumn:         {Names: []string{"times"}},
	problemColumn:       {Names: []string{"problem"}},
	directedColumn:      {Names: []string{"directed"}},
	disjointColumn:      {Names: []string{"disjoint"}},
	maxHopsColumn:       {Names: []string{"max_hops"}},
	deadlineColumn:      {Names: []string{"deadline"}},
	allCapacitiesColumn: {Names: []string{"capacity"}, Numeric: true},
	versionColumn:       {Names: []string{"format_version"}},
}

// The statuses of a request.
const (
	statusRouted  = "routed"
	statusLeftOut = "left out"
)

// Write writes a CSV file with a row for each request of n: its route, if
// it has one, and the setting. No name in it can become a spreadsheet formula.
// Whether the routes obey the rules is for [model.Network.Check] to say.
func Write(w io.Writer, n *model.Network, routes []model.Route, setting Setting) error {
	byRequest, err := routesByRequest(n, routes)
	if err != nil {
		return err
	}
	header := []string{"request", "source", "target", "demand", "weight"}
	for _, column := range routeColumns[statusColumn:] {
		header = append(header, column.Names[0])
	}
	out, settingCells := csv.NewWriter(w), setting.cells()
	_ = out.Write(header) // the first error is kept for out.Error
	for k, request := range n.Requests {
		row := []string{
			strconv.Itoa(k + 1), formula.Guard(n.Nodes[request.Source].Name), formula.Guard(n.Nodes[request.Target].Name),
			amountCell(request.Demand), amountCell(request.Weight),
		}
		_ = out.Write(append(append(row, routeCells(n, byRequest[k])...), settingCells...))
	}
	out.Flush()
	return out.Error()
}

// routesByRequest returns each request's route, or nil. It is an error if a
// route has no place in the table, or its links do not lead on from its source.
func routesByRequest(n *model.Network, routes []model.Route) ([]*model.Route, error) {
	if err := n.Validate(); err != nil {
		return nil, err
	}
	byRequest := make([]*model.Route, len(n.Requests))
	for i, route := range routes {
		k := route.Request
		if k < 0 || k >= len(byRequest) || byRequest[k] != nil {
			return nil, fmt.Errorf("request %d is unknown or routed twice", k+1)
		}
		at := n.Requests[k].Source
		for _, l := range route.Links {
			if l < 0 || l >= len(n.Links) || at != n.Links[l].Source && at != n.Links[l].Target {
				return nil, fmt.Errorf("the route of request %d cannot go on over link %d", k+1, l+1)
			}
			at = otherEnd(n.Links[l], at)
		}
		byRequest[k] = &routes[i]
	}
	return byRequest, nil
}

func otherEnd(link model.Link, end int) int { return link.Source + link.Target - end }

// routeCells returns the cells from statusColumn to timesColumn, for a route that may be nil.
func routeCells(n *model.Network, route *model.Route) []string {
	if route == nil {
		return []string{statusLeftOut, "", "", "", ""}
	}
	at := n.Requests[route.Request].Source
	names := append(make([]string, 0, len(route.Links)+1), n.Nodes[at].Name)
	for _, l := range route.Links {
		at = otherEnd(n.Links[l], at)
		names = append(names, n.Nodes[at].Name)
	}
	return []string{statusRouted, countCell(route.Round), sheet.JoinPath(names), listCell(route.Links, 1), listCell(route.Times, 0)}
}

// cells returns the cells from problemColumn on.
func (s Setting) cells() []string {
	disjoint, capacity := "edges", ""
	if s.Rules.VertexDisjoint {
		disjoint = "vertices"
	} else if s.Rules.InnerDisjoint {
		disjoint = "inner"
	}
	if s.Capacity > 0 {
		capacity = amountCell(s.Capacity)
	}
	return []string{
		s.Problem(), strconv.FormatBool(s.Directed), disjoint,
		countCell(s.Rules.MaxHops), countCell(s.Rules.Deadline), capacity, strconv.Itoa(document.ResultVersion),
	}
}

// Problem returns the name by which files know the rules: route, rounds or schedule.
func (s Setting) Problem() string {
	switch {
	case s.Rules.Rounds:
		return "rounds"
	case s.Rules.Deadline > 0:
		return "schedule"
	}
	return "route"
}

func amountCell(v float64) string {
	if v != 0 && (v < 1e-6 || v >= 1e21) {
		return strconv.FormatFloat(v, 'e', -1, 64)
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}

// countCell is empty for 0, which stands for none.
func countCell(n int) string {
	if n <= 0 {
		return ""
	}
	return strconv.Itoa(n)
}

func listCell(list []int, offset int) string {
	text := make([]byte, 0, 6*len(list))
	for _, n := range list {
		text = append(strconv.AppendInt(text, int64(n+offset), 10), ' ')
	}
	return strings.TrimSuffix(string(text), " ")
}

func (r *reader) readTable(text string) error {
	t, err := r.Table(text, routeColumns, document.MaxItems)
	if err != nil {
		return err
	}
	if !t.Has(linksColumn) && !t.Has(nodesColumn) {
		return r.Errorf(0, `the header has neither a column "links" nor a column "nodes"`)
	}
	for i := range t.Rows() {
		row := routeRow{reader: r, table: t, row: i}
		row.setting()
		route, routed := row.route()
		if row.err == nil && routed {
			row.err = r.add(route)
		}
		if row.err != nil {
			return row.err
		}
	}
	return nil
}

// routeRow reads the cells of one row, and keeps the first error.
type routeRow struct {
	*reader
	table *sheet.Table
	row   int
	err   error
}

func (r *routeRow) cell(column int) string {
	cell := r.table.Cell(r.row, column)
	if len(cell) > maxRouteBytes {
		r.expected(column, fmt.Sprintf("at most %d bytes, which is the limit,", maxRouteBytes), cell)
		return ""
	}
	return cell
}

func (r *routeRow) expected(column int, what, found string) {
	r.err = cmp.Or(r.err, r.Errorf(r.table.Line(r.row), "expected %s under %q, found %s", what, routeColumns[column].Names[0], document.Quote(found)))
}

// list reads whole numbers between spaces, and is nil for an empty cell.
func (r *routeRow) list(column int) (list []int) {
	for word := range strings.FieldsSeq(r.cell(column)) {
		n, err := strconv.Atoi(strings.TrimSuffix(word, ".0")) // as a data frame saves a column with gaps
		if err != nil {
			r.expected(column, "a whole number", word)
			return nil
		}
		list = append(list, n)
	}
	return list
}

// count reads one whole number, and is 0 for an empty cell.
func (r *routeRow) count(column int) int {
	list := append(r.list(column), 0)
	if len(list) > 2 {
		r.expected(column, "a whole number", r.cell(column))
	}
	return list[0]
}

func (r *routeRow) route() (route writtenRoute, routed bool) {
	route = writtenRoute{
		Request: r.count(requestColumn), Round: r.count(roundColumn),
		Links: r.list(linksColumn), Times: r.list(timesColumn), line: r.table.Line(r.row),
	}
	names, err := sheet.SplitPath(r.cell(nodesColumn), route.line)
	r.err = cmp.Or(r.err, r.Locate(err))
	for _, name := range names {
		route.Nodes = append(route.Nodes, formula.Unguard(name))
	}
	hasPath := len(route.Links)+len(route.Nodes) > 0
	switch status := strings.ToLower(r.cell(statusColumn)); {
	case status == statusRouted:
		return route, true
	case status == statusLeftOut && hasPath:
		r.expected(statusColumn, `"routed", since the row has a path,`, status)
	case status != statusLeftOut && status != "":
		r.expected(statusColumn, `"routed" or "left out"`, status)
	}
	return route, hasPath
}

// setting reads the setting from the first row, and checks that no other differs.
func (r *routeRow) setting() {
	if r.row > 0 {
		for column := problemColumn; column < len(routeColumns); column++ {
			if cell, first := r.cell(column), r.table.Cell(0, column); cell != "" && !strings.EqualFold(cell, first) {
				r.expected(column, document.Quote(first)+", as in the first row,", cell)
			}
		}
		return
	}
	s := writtenSetting{
		Problem: strings.ToLower(r.cell(problemColumn)), Disjoint: strings.ToLower(r.cell(disjointColumn)),
		MaxHops: r.count(maxHopsColumn), Deadline: r.count(deadlineColumn), Capacity: r.capacity(),
	}
	var err error
	if s.Directed, err = strconv.ParseBool(cmp.Or(strings.ToLower(r.cell(directedColumn)), "false")); err != nil {
		r.expected(directedColumn, "true or false", r.cell(directedColumn))
	}
	line := r.table.Line(r.row)
	r.err = cmp.Or(r.checkVersion(r.count(versionColumn), line), r.err, r.state(s, line))
}

func (r *routeRow) capacity() float64 {
	if r.cell(allCapacitiesColumn) == "" {
		return 0
	}
	text, err := r.NumberIn(r.table, r.row, allCapacitiesColumn)
	r.err = cmp.Or(r.err, err)
	capacity, err := strconv.ParseFloat(text, 64)
	if err != nil {
		r.expected(allCapacitiesColumn, "a number", r.cell(allCapacitiesColumn))
	}
	return capacity
}
