package mps

import (
	"bytes"
	"slices"
	"sync"

	"github.com/packip/packip/parser/internal/draft"
	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/nametable"
)

// plainReader reads COLUMNS, which is nearly all of a large file, on two
// goroutines. Both cut pieces into runs, and the caller's enters those in the
// order of the file. Whatever is not plain or could be at fault goes to
// readLine, which alone decides on doubtful lines and reports errors.
type plainReader struct {
	*reader
	queue []*textPiece // the pieces under way; the input's rest comes after them
	uncut chan *textPiece
}

// inFreeColumns reports whether a plain run means what it seems to.
func (r *reader) inFreeColumns() bool { return r.section == inColumns && !r.layout.spacedNames }

// readPlain reads on while inFreeColumns holds. It may stop sooner, at a very
// long line or at one without an end.
func (r *reader) readPlain() error {
	r.RowNames.Build()
	p := &plainReader{reader: r, uncut: make(chan *textPiece, input.ChunksAhead)}
	var cutter sync.WaitGroup
	cutter.Go(func() {
		for piece := range p.uncut {
			piece.cut(r.RowNames)
		}
	})
	defer cutter.Wait()
	defer close(p.uncut)
	r.in.Rest = slices.Clone(r.in.Rest) // a piece owns its text
	for range input.ChunksAhead {
		p.enqueue(&textPiece{done: make(chan struct{}, 1)})
	}
	for len(p.queue) > 0 {
		piece := p.dequeue()
		if unread, err := r.readPiece(piece); err != nil || !r.inFreeColumns() {
			p.giveBack(unread)
			return err
		}
		r.in.Recycle(piece.text)
		p.enqueue(piece)
	}
	return nil
}

// enqueue fills the piece with the next chunk, if there is one of whole lines.
func (p *plainReader) enqueue(piece *textPiece) {
	if len(p.in.Rest) == 0 {
		p.in.Rest, _ = p.in.Receive()
	}
	if bytes.HasSuffix(p.in.Rest, []byte("\n")) {
		piece.text, p.in.Rest = input.AsLines(p.in.Rest), nil
		p.queue = append(p.queue, piece)
		p.uncut <- piece
	}
}

// dequeue cuts pieces until the first is done, and returns that.
func (p *plainReader) dequeue() *textPiece {
	first := p.queue[0]
	p.queue = p.queue[1:]
	for len(first.done) == 0 {
		select {
		case <-first.done:
			return first
		case piece := <-p.uncut:
			piece.cut(p.RowNames)
		}
	}
	<-first.done
	return first
}

// giveBack returns the unread text, and that of the queue, to the input.
func (p *plainReader) giveBack(unread []byte) {
	texts := [][]byte{unread}
	for _, piece := range p.queue {
		texts = append(texts, piece.text)
	}
	p.in.Rest = slices.Concat(append(texts, p.in.Rest)...)
}

// readPiece reads lines while inFreeColumns holds, and returns the text after them.
func (r *reader) readPiece(piece *textPiece) (unread []byte, err error) {
	piece.fetchColumns(r.ColumnNames)
	for k := range piece.runs {
		run := &piece.runs[k]
		if run.plain && r.enterRun(piece, run) {
			continue
		}
		at := int(run.text.From)
		for line := range bytes.Lines(nametable.Within(piece.text, run.text)) {
			r.in.Line, r.in.Current, at = r.in.Line+1, line[:len(line)-1], at+len(line)
			if err := r.readLine(r.in.Current); err != nil || !r.inFreeColumns() {
				return piece.text[at:], err
			}
		}
	}
	return nil, nil
}

// enterRun makes a new column of a plain run. If the column is not new or
// passes a limit, it reports false and changes nothing.
func (r *reader) enterRun(piece *textPiece, run *lineRun) bool {
	name, entries := nametable.Within(piece.text, run.column), nametable.Within(piece.entries, run.entries)
	after := r.Budget
	after.Nonzeros += int64(len(entries))
	after.Bytes += int64(draft.ColumnBytes + len(name))
	if after.Check() != nil || r.openColumn(name) != nil {
		return false
	}
	m, column := &r.matrix, r.Columns.At(r.Columns.Size-1)
	if run.hasObjective {
		column.Objective, m.lastInObjective = run.objective, int32(r.Columns.Size)
	}
	if len(m.block)+len(entries) > cap(m.block) {
		r.renewBlock(len(entries))
	}
	m.block, m.unmarked, column.EntryCount = append(m.block, entries...), true, int32(len(entries))
	r.Budget, r.in.Line = after, r.in.Line+int(run.lines)
	return true
}
