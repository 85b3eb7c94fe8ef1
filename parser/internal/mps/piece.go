package mps

import (
	"bytes"
	"slices"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/nametable"
	"github.com/packip/packip/parser/internal/numeral"
)

// batchSize is enough look-ups for their cache misses to overlap, and few enough
// for what they fetch to stay in the cache.
const batchSize = 128

// pendingRow stands for a row that is not yet looked up.
const pendingRow = droppedRow - 1

// lineRun is a sequence of lines in COLUMNS. It is plain if all start alike, with
// an indent and a column, followed by pairs of a known row and a coefficient that
// fits a float64, and if no row is repeated and no entry is 0.
type lineRun struct {
	text, column        nametable.Span
	entries             nametable.Span
	objective           float64
	lines               int32
	plain, hasObjective bool
}

// textPiece is a chunk of whole lines that one goroutine cuts into runs.
type textPiece struct {
	text    input.Lines
	runs    []lineRun
	entries []model.Entry
	done    chan struct{} // has an element once the piece is cut

	queries []nametable.Query // for the entries whose row is pendingRow
	sorted  []int
}

// cut makes the runs. It changes nothing but the piece.
func (p *textPiece) cut(rows *nametable.Table) {
	p.runs, p.entries, p.queries = p.runs[:0], p.entries[:0], p.queries[:0]
	for at := 0; at < len(p.text); {
		at = p.cutRun(at, rows)
	}
	p.lookUp(rows)
	for k := range p.runs {
		run := &p.runs[k]
		run.plain = run.plain && p.resolve(run)
	}
	p.done <- struct{}{}
}

// cutRun adds the run that starts at text[start], and returns its end.
func (p *textPiece) cutRun(start int, rows *nametable.Table) (end int) {
	text, first := p.text, len(p.entries)
	from := text.SkipBlanks(start)
	to := text.SkipWord(from)
	end, count := start, int32(0)
	if from > start && text[from] != '*' && text[to] != '\n' {
		end, count = p.cutLines(start, to+1-start, rows)
	}
	if count == 0 {
		end += bytes.IndexByte(text[start:], '\n') + 1
	}
	p.runs = append(p.runs, lineRun{})
	run := &p.runs[len(p.runs)-1]
	run.text, run.column = nametable.Span{From: int32(start), To: int32(end)}, nametable.Span{From: int32(from), To: int32(to)}
	run.entries, run.lines, run.plain = nametable.Span{From: int32(first), To: int32(len(p.entries))}, count, count > 0
	return end
}

// cutLines reads lines from text[start] on, for as long as they have the same
// lead of that length and then pairs. It returns their end and their count.
func (p *textPiece) cutLines(start, lead int, rows *nametable.Table) (end int, count int32) {
	text := p.text
	head, mask := text.Eight(start), input.FirstBytes(^uint64(0), min(lead, 8))
	for end = start; end+lead < len(text) && (text.Eight(end)^head)&mask == 0; count++ {
		if lead > 8 && string(text[end+8:end+lead]) != string(text[start+8:start+lead]) {
			break
		}
		after := p.cutPairs(end+lead-1, rows)
		if after < 0 {
			break
		}
		end = after
	}
	return end, count
}

// cutPairs reads the rest of a line and returns its end, if that is one or more
// pairs. Otherwise it adds nothing and returns −1.
func (p *textPiece) cutPairs(at int, rows *nametable.Table) (end int) {
	text, entries, queries := p.text, len(p.entries), len(p.queries)
	for at = text.SkipBlanks(at); text[at] > ' '; {
		distance, to := rows.Series.Scan(text, at)
		row := rows.Series.Index + distance
		if !rows.Series.Holds(distance) || text[to] > ' ' {
			row, to = pendingRow, text.SkipWord(to)
			p.queries = append(p.queries, nametable.Query{Key: rows.Key(text[at:to]), Text: nametable.Span{From: int32(at), To: int32(to)}})
		}
		value, to, ok := coefficient(text, text.SkipBlanks(to))
		if !ok {
			break
		}
		p.entries = append(p.entries, model.Entry{Row: row, Value: value})
		if at = text.SkipBlanks(to); text[at] == '\n' {
			return at + 1
		}
	}
	p.entries, p.queries = p.entries[:entries], p.queries[:queries]
	return -1
}

// lookUp answers the queries. A row that it does not find stays pending.
func (p *textPiece) lookUp(rows *nametable.Table) {
	for batch := range slices.Chunk(p.queries, batchSize) {
		rows.SearchAll(batch, p.text)
	}
	for k, next := 0, 0; next < len(p.queries); k++ {
		if entry := &p.entries[k]; entry.Row == pendingRow {
			if i, found := p.queries[next].Answer(); found {
				entry.Row = i
			}
			next++
		}
	}
}

// fetchColumns brings the slots that the runs' columns will take into the cache.
func (p *textPiece) fetchColumns(columns *nametable.Table) {
	if !columns.Built() {
		return
	}
	p.queries = p.queries[:0]
	for k := range p.runs {
		p.queries = append(p.queries, nametable.Query{Key: columns.Key(nametable.Within(p.text, p.runs[k].column))})
	}
	columns.Fetch(p.queries)
}

// resolve takes out the run's entries that are in no row of the program, and
// reports whether the run is still plain.
func (p *textPiece) resolve(run *lineRun) bool {
	entries, kept := nametable.Within(p.entries, run.entries), 0
	ascending, last := true, -1
	for _, entry := range entries {
		switch i, value := entry.Row, entry.Value; {
		case i >= 0 && value != 0:
			entries[kept] = entry
			kept++
			ascending, last = ascending && i > last, i
		case i == objectiveRow && !run.hasObjective:
			run.objective, run.hasObjective = value, true
		case i != droppedRow:
			return false
		}
	}
	run.entries.To = run.entries.From + int32(kept)
	return ascending || !p.repeatsRow(entries[:kept])
}

func (p *textPiece) repeatsRow(entries []model.Entry) bool {
	p.sorted = p.sorted[:0]
	for _, entry := range entries {
		p.sorted = append(p.sorted, entry.Row)
	}
	slices.Sort(p.sorted)
	return len(slices.Compact(p.sorted)) < len(entries)
}

// coefficient reads the word that starts at from, and reports whether it is a
// coefficient that a float64 holds.
func coefficient(l input.Lines, from int) (value float64, to int, ok bool) {
	if number, to := input.LeadingDigits(l, from); to > from && to-from <= numeral.SafeDigits && l[to] <= ' ' {
		return float64(number), to, true
	}
	to = l.SkipWord(from)
	n, err := numeral.Parse(l[from:to])
	return n.Value, to, err == nil && n.Exact == nil && n.CheckCoefficient() == nil
}
