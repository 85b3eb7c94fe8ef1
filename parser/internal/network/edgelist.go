package network

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/packip/packip/parser/internal/document"
	"github.com/packip/packip/parser/internal/numeral"
	"github.com/packip/packip/parser/internal/sheet"
)

const (
	// maxEdgeLine bounds the bytes in a line of an edge list.
	maxEdgeLine = 1 << 20
	// maxEdgeFields bounds the headings of its header, and maxEdgeKeys the keys of all its attributes together.
	maxEdgeFields = 16
	maxEdgeKeys   = 100
	// headerLines is how far down a row of headings shows that a file is no edge list.
	headerLines = 101
)

// edgeList is a table of links or of requests without a header. Each line has two
// nodes, and then either numbers or the attributes that networkx writes, as in
// `a b {'capacity': 3}`. Blanks part the cells, or one of CSV's separators.
type edgeList struct {
	*builder
	columns   []sheet.Column
	separator byte
	rows      []edgeRow
	// header is set for a list that has one after all, with blanks between its cells.
	header *edgeRow
}

type edgeRow struct {
	line       int
	cells      []string
	attributes string
}

// splitEdgeList fails at the first line that does not fit an edge list, and then returns the rows before it.
func (r *builder) splitEdgeList(text string, columns []sheet.Column) (*edgeList, error) {
	l, number := &edgeList{builder: r, columns: columns}, 0
	for line := range strings.Lines(text) {
		if number++; len(line) > maxEdgeLine {
			return l, r.Errorf(number, "the line is longer than %d bytes, which is the limit", maxEdgeLine)
		}
		if err := cmp.Or(l.add(strings.TrimSpace(line), number), r.Tick()); err != nil {
			return l, err
		}
	}
	if len(l.rows) == 0 || l.header == nil && l.startsWithHeadings() {
		return &edgeList{}, r.Errorf(0, "there is no edge list")
	}
	return l, nil
}

var (
	trailingComment = regexp.MustCompile(`\s#\s.*`)
	// tupleNode matches a node such as (0, 1) of a grid, which networkx writes without quotes.
	tupleNode = regexp.MustCompile(`\B\(\d+(, \d+)+\)`)
)

func (l *edgeList) add(line string, number int) (err error) {
	switch {
	case strings.Trim(line, ",;| \t\x1a") == "", strings.HasPrefix(line, "```"), len(line) == len("sep=,") && strings.HasPrefix(line, "sep="):
		return nil
	case line[0] == '#' || line[0] == '%':
		if number <= headerLines && sheet.HasHeader(line, l.columns) {
			return l.Errorf(number, "the comment is the header of a table")
		}
		return nil
	}
	row, cells := edgeRow{line: number}, trailingComment.ReplaceAllString(line, "")
	if at := strings.IndexByte(cells, '{'); at > 0 && strings.HasSuffix(cells, "}") {
		cells, row.attributes = strings.TrimRight(cells[:at], ",;| \t"), cells[at:]
	}
	if cells != "" && cells[0] == '(' {
		cells = tupleNode.ReplaceAllString(cells, `"$0"`)
	}
	if l.separator == 0 {
		l.separator = edgeSeparator(cells)
	}
	if row.cells, err = sheet.Split(strings.TrimRight(cells, ",;|"), l.separator); err != nil || len(row.cells) < 2 {
		return l.Errorf(number, "expected two nodes, as in the lines above, found %s", document.Quote(line))
	}
	return l.addRow(row, line)
}

// edgeSeparator returns the separator that splits the first line.
func edgeSeparator(line string) byte {
	for _, separator := range []byte("\t;|,") {
		if cells, err := sheet.Split(line, separator); err == nil && len(cells) > 1 {
			return separator
		}
	}
	return ' '
}

func (l *edgeList) addRow(row edgeRow, line string) error {
	first := l.header
	if first == nil && len(l.rows) > 0 {
		first = &l.rows[0]
	}
	switch isHeader := len(l.rows) < headerLines && l.isHeader(row); {
	case isHeader && first == nil && l.separator == ' ' && len(row.cells) <= maxEdgeFields:
		l.header = &row
		return nil
	case isHeader && strings.ContainsAny(line, "\t,;|"), slices.Contains(row.cells, ""):
		return l.Errorf(row.line, "expected two nodes, found %s", document.Quote(line))
	case first != nil && len(row.cells) != len(first.cells):
		return l.Errorf(row.line, "the line %s has %d fields, but line %d has %d; a name with a space needs quotes",
			document.Quote(line), len(row.cells), first.line, len(first.cells))
	case l.header == nil && !l.areAmounts(row.cells[2:]):
		return l.Errorf(row.line, "expected two nodes and then only the %s, found %s", strings.Join(l.amounts(), " and the "), document.Quote(line))
	case len(l.rows) == document.MaxItems:
		return l.TooMany("rows", row.line)
	}
	l.rows = append(l.rows, row)
	return nil
}

// amounts returns what the numbers after the two nodes are: the capacity, or the demand and the weight.
func (l *edgeList) amounts() (headings []string) {
	for _, column := range l.columns[targetColumn+1:] {
		if !column.Numeric {
			break
		}
		headings = append(headings, column.Names[0])
	}
	return headings
}

func (l *edgeList) areAmounts(cells []string) bool {
	return len(cells) == 0 || len(cells) <= len(l.amounts()) && !slices.ContainsFunc(cells, isWord)
}

func isWord(cell string) bool { return !sheet.IsNumber(cell) && !numeral.IsInfinity([]byte(cell)) }

// isHeader reports whether a row holds headings. Nodes may be called "source" and
// "sink" too, or "u" and "v", so a number or a later place makes it an edge.
func (l *edgeList) isHeader(row edgeRow) bool {
	if row.attributes != "" || !isWord(row.cells[len(row.cells)-1]) {
		return false
	}
	areLetters := len(row.cells) == 2 && len(row.cells[0]+row.cells[1]) == 2
	if areLetters && (l.separator == ' ' || len(l.rows) > 0) {
		return false
	}
	return sheet.IsHeading(row.cells[0], l.columns) && sheet.IsHeading(row.cells[1], l.columns)
}

// standsApart reports whether the first row is two words that no later row has,
// as a header would be whose headings are unknown.
func (l *edgeList) standsApart() bool {
	first := l.rows[0]
	if len(l.rows) == 1 || len(first.cells) > 2 || first.attributes != "" || !isWord(first.cells[0]) || !isWord(first.cells[1]) {
		return false
	}
	return !slices.ContainsFunc(l.rows[1:], func(row edgeRow) bool {
		return slices.Contains(first.cells, row.cells[0]) || slices.Contains(first.cells, row.cells[1])
	})
}

func (l *edgeList) startsWithHeadings() bool {
	isHeading := func(cell string) bool { return len(cell) > 1 && sheet.IsHeading(cell, l.columns) }
	return l.standsApart() && (slices.ContainsFunc(l.rows[0].cells, isHeading) || !slices.ContainsFunc(l.rows[1].cells, isWord))
}

// warnOfGuesses tells of what a header would have settled.
func (l *edgeList) warnOfGuesses(headings []string) {
	switch first := l.rows[0]; {
	case len(headings) > 2:
		l.Warnf(first.line, "there is no header, so the fields are read as %s; a first line %q confirms that",
			strings.Join(headings, ", "), strings.Join(headings, string(l.separator)))
	case l.standsApart():
		l.Warnf(first.line, "%s and %s are read as nodes, though no other line has them; if they are headings, call them source and target",
			document.Quote(first.cells[0]), document.Quote(first.cells[1]))
	case l.startsWithCounts():
		l.Warnf(first.line, "the line is read as the nodes %s and %s; if it counts the nodes and the links, delete it", first.cells[0], first.cells[1])
	}
}

// startsWithCounts reports whether the first row could be the numbers of nodes and of edges.
func (l *edgeList) startsWithCounts() bool {
	nodes, err := strconv.Atoi(l.rows[0].cells[0])
	return err == nil && len(l.rows) > 1 && l.rows[0].cells[1] == strconv.Itoa(len(l.rows)-1) && !slices.ContainsFunc(l.rows[1:], func(row edgeRow) bool {
		u, errU := strconv.Atoi(row.cells[0])
		v, errV := strconv.Atoi(row.cells[1])
		return errU != nil || errV != nil || max(u, v) > nodes
	})
}

// edgeAttribute matches a key and its value in a dictionary of Python or of JSON.
// NumPy writes a number as np.float64(2.5).
var edgeAttribute = regexp.MustCompile(`[{,]\s*['"]([^'"]+)['"]:\s*(?:np\.\w+\()?['"]?([^,'"{})]*)`)

// table returns the rows with a column for each key of their attributes.
func (l *edgeList) table() (*sheet.Table, error) {
	header := l.header
	if header == nil {
		header = &edgeRow{cells: append([]string{"source", "target"}, l.amounts()...)[:len(l.rows[0].cells)]}
		l.warnOfGuesses(header.cells)
	}
	keys, err := l.keys()
	if err != nil {
		return nil, err
	}
	separator := l.separator
	if separator == ' ' || separator == '\t' {
		separator = ',' // programs write these lists, and their 1.234 has a decimal point
	}
	t, err := sheet.New(l.columns, slices.Concat(header.cells, keys), separator, header.line)
	for k := 0; err == nil && k < len(l.rows); k++ {
		row, values := l.rows[k], make([]string, len(keys))
		for key, value := range row.pairs {
			values[slices.Index(keys, key)] = value
		}
		if err := l.Tick(); err != nil {
			return nil, err
		}
		err = t.Add(append(row.cells, values...), row.line)
	}
	return t, l.Locate(err)
}

// keys returns the keys of all attributes.
func (l *edgeList) keys() (keys []string, err error) {
	for _, row := range l.rows {
		for key := range row.pairs {
			if !slices.Contains(keys, key) {
				keys = append(keys, key)
			}
		}
		if len(keys) > maxEdgeKeys {
			return nil, l.Errorf(row.line, "the attributes have more than %d keys, which is the limit", maxEdgeKeys)
		}
		if err := l.Tick(); err != nil {
			return nil, err
		}
	}
	return keys, nil
}

// pairs yields the keys and values of the row's attributes, up to one more than the limit.
func (row edgeRow) pairs(yield func(key, value string) bool) {
	for _, match := range edgeAttribute.FindAllStringSubmatch(row.attributes, maxEdgeKeys+1) {
		if !yield(match[1], strings.TrimSpace(match[2])) {
			return
		}
	}
}
