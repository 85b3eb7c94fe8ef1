package network

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/text/width"

	"github.com/packip/packip/parser/internal/document"
	"github.com/packip/packip/parser/internal/numeral"
	"github.com/packip/packip/parser/internal/sheet"
)

// The columns of a table of links or of requests. Both begin with the two ends.
const (
	sourceColumn = iota
	targetColumn
	capacityColumn
	directionColumn
	// positionColumns is the first of four: x and y of the source, then of the target.
	positionColumns

	demandColumn = capacityColumn
	weightColumn = demandColumn + 1
)

var (
	sourceHeadings = []string{"source", "src", "from", "origin", "source node", "src node", "from node", "source id",
		"node a", "node 1", "site a", "a end", "u"}
	targetHeadings = []string{"target", "dst", "to", "destination", "dest", "tgt", "sink", "target node", "dst node", "to node",
		"destination node", "target id", "node b", "node z", "node 2", "site b", "site z", "b end", "z end", "v"}

	linkColumns = []sheet.Column{
		sourceColumn:    {Names: sourceHeadings, Required: true},
		targetColumn:    {Names: targetHeadings, Required: true},
		capacityColumn:  {Names: []string{"capacity", "capacities", "cap", "link capacity", "bandwidth", "bw"}, Numeric: true},
		directionColumn: {Names: []string{"directed", "direction", "type"}},
		{Names: []string{"source longitude", "source lon", "source x"}, Numeric: true},
		{Names: []string{"source latitude", "source lat", "source y"}, Numeric: true},
		{Names: []string{"target longitude", "target lon", "target x"}, Numeric: true},
		{Names: []string{"target latitude", "target lat", "target y"}, Numeric: true},
	}
	requestColumns = []sheet.Column{
		sourceColumn: {Names: sourceHeadings, Required: true},
		targetColumn: {Names: targetHeadings, Required: true},
		demandColumn: {Names: []string{"demand", "demands", "bandwidth", "bw", "traffic", "size"}, Numeric: true},
		weightColumn: {Names: []string{"weight", "weights", "profit", "revenue"}, Numeric: true},
	}
)

var (
	// missingValues are what spreadsheets and data frames write in place of a value.
	missingValues = []string{"-", "?", "nan", "inf", "n/a", "<na>", "null", "none", "#n/a", "#ref!", "#name?", "#value!", "#div/0!"}
	oneWayWords   = []string{"directed", "true", "yes", "one-way", "unidirectional"}
)

// table reads a text that has the mark of no other format: CSV or an edge list.
func (r *builder) table(text string, columns []sheet.Column) (*sheet.Table, error) {
	foreign := foreignFormat(document.Opening(text))
	list, err := r.splitEdgeList(text, columns)
	switch {
	case foreign != "" && !sheet.HasHeader(text, columns):
		return nil, r.Errorf(0, "this looks like %s; %s", foreign, knownFormats)
	case err == nil:
		return list.table()
	case sheet.HasHeading(document.Opening(text), columns) || sheet.HasHeader(text, columns):
		return r.Table(text, columns, document.MaxItems)
	case len(list.rows) > 1:
		return nil, err
	}
	first, rest, _ := strings.Cut(document.Opening(text), "\n")
	if below, _ := r.splitEdgeList(rest, columns); len(below.rows) > 1 {
		above, _, _ := strings.Cut(text, first)
		return nil, r.Errorf(1+strings.Count(above, "\n"),
			`%s is neither a header such as "source,target" nor like the lines below it, which are two nodes and perhaps numbers`, document.Quote(first))
	}
	return nil, r.Errorf(0, "the format is unknown: the file begins with %s; %s", document.Quote(first), knownFormats)
}

func (r *builder) readLinkTable(text string) error {
	t, err := r.table(text, linkColumns)
	if err != nil {
		return err
	}
	spell := nodeSpelling(t)
	var firstLines []int // by node
	for row := range t.Rows() {
		var ends [2]int
		for k := range ends {
			name := spell(t.Cell(row, sourceColumn+k))
			if v, known := r.nodes.exact[name]; known {
				ends[k] = v
				continue
			}
			if ends[k], err = r.declareNode(name, t.Line(row)); err != nil {
				return err
			}
			if slices.Contains(missingValues, strings.ToLower(name)) {
				r.Warnf(t.Line(row), "%s is read as the name of a node", document.Quote(name))
			}
			firstLines = append(firstLines, t.Line(row))
		}
		if err := r.addLinkRow(t, row, ends); err != nil {
			return err
		}
	}
	if u, v, found := lookalikes(r.network.Nodes); found {
		r.Warnf(firstLines[v], "%s and %s of line %d are read as two nodes; if they are one, spell them alike",
			document.Quote(r.network.Nodes[v].Name), document.Quote(r.network.Nodes[u].Name), firstLines[u])
	}
	if r.options.Capacity == 0 {
		r.capacityUnit = t.Unit(capacityColumn)
		r.warnUnread(t, capacityColumn, `there is no column "capacity", so each link has 1`, "; "+capacityHint)
	}
	return nil
}

func (r *builder) addLinkRow(t *sheet.Table, row int, ends [2]int) error {
	for k, v := range ends {
		if column := positionColumns + 2*k; t.Has(column) && !r.network.Nodes[v].Placed {
			x, _ := t.Number(row, column) // place warns of what is no number
			y, _ := t.Number(row, column+1)
			r.place(v, cmp.Or(x, t.Cell(row, column)), cmp.Or(y, t.Cell(row, column+1)), 1, t.Line(row))
		}
	}
	if cell := t.Cell(row, directionColumn); !r.options.Directed && slices.Contains(oneWayWords, strings.ToLower(cell)) {
		r.Warnf(t.Line(row), "the link is marked %s, but without --directed every link serves both ways", document.Quote(cell))
	}
	capacity := t.Cell(row, capacityColumn)
	if r.options.Capacity == 0 && !numeral.IsInfinity([]byte(capacity)) {
		var err error
		if capacity, err = r.NumberIn(t, row, capacityColumn); err != nil {
			return err
		}
	}
	return r.addLink(ends, capacity, t.Line(row))
}

// nodeSpelling returns the function that turns a cell into a node's name. Where
// all nodes are whole numbers, 12.0 is 12.
func nodeSpelling(t *sheet.Table) func(string) string {
	numbered := func(cell string) string {
		cell = width.Narrow.String(cell)
		whole, _ := wholeSpelling(cell)
		return cmp.Or(whole, cell)
	}
	for row := range t.Rows() {
		for _, column := range [...]int{sourceColumn, targetColumn} {
			if strings.Trim(numbered(t.Cell(row, column)), "0123456789") != "" {
				return document.CleanName
			}
		}
	}
	return numbered
}

func (r *builder) readRequestTable(text string) error {
	t, err := r.table(text, requestColumns)
	if err != nil {
		return err
	}
	for row := range t.Rows() {
		ends, endsErr := r.findEnds(t.Cell(row, sourceColumn), t.Cell(row, targetColumn), t.Line(row))
		demand, demandErr := r.NumberIn(t, row, demandColumn)
		weight, weightErr := r.NumberIn(t, row, weightColumn)
		if err := cmp.Or(endsErr, demandErr, weightErr); err != nil {
			return err
		}
		if err := r.addRequest(ends, demand, weight, t.Line(row)); err != nil {
			return err
		}
	}
	if unit := t.Unit(demandColumn); unit != "" && r.capacityUnit != "" && unit != r.capacityUnit {
		r.Warnf(0, "the demands are in %s and the capacities in %s, but numbers are compared as written", document.Quote(unit), document.Quote(r.capacityUnit))
	}
	r.warnUnread(t, demandColumn, `there is no column "demand", so each request takes 1`, "")
	if t.Has(demandColumn) {
		r.warnUnread(t, weightColumn, `there is no column "weight", so each request is worth its demand`, "")
	}
	return nil
}

// warnUnread warns if a column is absent while another, which is not read,
// holds numbers: it may be that column by a name that packip does not know.
func (r *builder) warnUnread(t *sheet.Table, column int, assumption, hint string) {
	unread := t.Unread()
	if t.Has(column) || len(unread) == 0 {
		return
	}
	unread = unread[:min(len(unread), 5)]
	for i, heading := range unread {
		unread[i] = document.Quote(heading)
	}
	r.Warnf(0, "%s, and the numbers under %s are not read%s", assumption, strings.Join(unread, " and "), hint)
}
