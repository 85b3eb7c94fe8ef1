package parser

// batchSize is enough look-ups in a row for their cache misses to overlap.
const batchSize = 64

// plainRecord is a line of COLUMNS with one entry, as offsets into the text.
type plainRecord struct {
	column, row struct{ from, to int }
	end         int // of the line
	value       float64
	index       int // of the row
	found       bool
}

// readBatch reads the next lines of COLUMNS for as long as each is a column, a
// known row and a short number. Nearly all of a large file is so, and taking
// such lines in steps lets the processor wait for many rows' names at once.
// Any other line is left to readLine, which would read these the same way.
func (r *mpsReader) readBatch() (whole bool, err error) {
	text, count := r.in.rest, 0
	for at := 0; count < batchSize && r.batch[count].cut(text, at); count++ {
		at = r.batch[count].end + 1
	}
	records := r.batch[:count]
	for k := range records {
		record := &records[k]
		record.index, record.found = r.rowNames.find(text[record.row.from:record.row.to])
	}
	start := 0
	for k := 0; k < count && records[k].found && err == nil; k++ {
		record := &records[k]
		if name := text[record.column.from:record.column.to]; string(name) != r.matrix.name {
			err = r.openColumn(name)
		}
		if err == nil && record.index != droppedRow {
			err = r.addEntry(record.index, number{value: record.value})
		}
		if r.in.line++; err != nil {
			r.in.text = text[start:record.end]
		}
		start, whole = record.end+1, k == batchSize-1
	}
	r.in.rest = text[start:]
	return whole, err
}

// cut reports whether the line at text[at] is a plain record.
func (p *plainRecord) cut(text []byte, at int) bool {
	p.column.from, p.column.to = nextWord(text, at)
	p.row.from, p.row.to = nextWord(text, p.column.to)
	from, to := nextWord(text, p.row.to)
	if p.column.from == at || to == len(text) || text[to] != '\n' || text[p.column.from] == '*' {
		return false
	}
	n, err := parseNumber(text[from:to])
	p.value, p.end = n.value, to
	return err == nil && n.exact == nil
}

// nextWord finds the word after the spaces at text[at]. It is empty at the end of a line.
func nextWord(text []byte, at int) (from, to int) {
	for at < len(text) && text[at] == ' ' {
		at++
	}
	from = at
	for at < len(text) && text[at] > ' ' {
		at++
	}
	return from, at
}
