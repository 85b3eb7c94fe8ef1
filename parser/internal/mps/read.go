// Package mps reads MPS in the fixed and the free layout, and writes the free one.
package mps

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/packip/packip/parser/internal/draft"
	"github.com/packip/packip/parser/internal/input"
)

// sectionKind is a part of an MPS file, in the order of their usual appearance.
type sectionKind uint8

const (
	beforeSections sectionKind = iota
	inName
	inSense
	inObjectiveName
	inRows
	inColumns
	inRHS
	inRanges
	inBounds
	inRefused
	afterEnd
)

// Lazy constraints and user cuts are rows like any other.
var sections = map[string]sectionKind{
	"NAME": inName, "OBJSENSE": inSense, "OBJSENS": inSense, "OBJNAME": inObjectiveName,
	"ROWS": inRows, "LAZYCONS": inRows, "USERCUTS": inRows,
	"COLUMNS": inColumns, "RHS": inRHS, "RANGES": inRanges, "BOUNDS": inBounds, "ENDATA": afterEnd,
}

var refusals = map[string]error{
	"SOS": draft.ErrSOS, "SETS": draft.ErrSOS, "INDICATORS": draft.ErrIndicator,
	"QUADOBJ": draft.ErrQuadratic, "QMATRIX": draft.ErrQuadratic, "QSECTION": draft.ErrQuadratic, "QCMATRIX": draft.ErrQuadratic, "CSECTION": draft.ErrQuadratic,
	"GENCONS": draft.ErrGeneral, "PWLOBJ": draft.ErrGeneral, "PWLNAM": draft.ErrGeneral, "PWLCON": draft.ErrGeneral,
}

// reader reads MPS in the fixed and the free layout.
type reader struct {
	*draft.Draft
	in      *input.Text
	section sectionKind
	refusal error // what a record in inRefused is refused with
	layout  layout

	hasSense, commentMaximizes bool
	objectiveName              string // from OBJNAME
	hasObjective, hasConstant  bool
	hasColumns                 bool

	rowStates []rowState
	matrix    matrix
	bounded   int // the column of the last bound
	ranges    []rowRange
	sets      [afterEnd]*string // the set of each section that counts
}

// IsSection reports whether word names a section, in any letter case.
func IsSection(word []byte) bool { return sections[string(bytes.ToUpper(word))] != beforeSections }

// Read reads MPS into d.
func Read(in *input.Text, d *draft.Draft) error {
	r := &reader{Draft: d, in: in}
	for r.section != afterEnd && in.Scan() {
		hadColumns := r.hasColumns
		err := r.readLine(in.Current)
		if err == nil && !hadColumns && r.inFreeColumns() {
			if err = r.readPlain(); err == nil && r.section != inColumns {
				r.ReserveColumns()
			}
		}
		if err != nil {
			return in.Fail(err)
		}
		if r.section == inBounds {
			r.readPlainBounds()
		}
	}
	if err := in.Err(); err != nil {
		return err
	}
	if r.section != afterEnd {
		return in.Fail(errors.New("expected ENDATA: the file is truncated"))
	}
	if err := r.complete(); err != nil {
		return in.Fail(err)
	}
	return r.readTrailer()
}

func (r *reader) readLine(line []byte) error {
	if len(line) > 0 && line[0] == '*' {
		r.readComment(line[1:])
		return nil
	}
	fields := r.split(line)
	if len(fields) == 1 {
		line = input.Respace(line)
		fields = r.split(line)
	}
	if len(fields) == 0 {
		return nil
	}
	if !input.IsSpace[line[0]] || r.section == beforeSections || r.layout.indented {
		if found, err := r.readHeader(line, fields); found {
			return err
		}
	}
	err := r.readRecord(r.chooseLayout(line, fields))
	if err != nil && string(fields[0]) == "*" {
		return nil // an indented comment
	}
	return err
}

// readComment looks for the sense that PuLP writes nowhere else.
func (r *reader) readComment(comment []byte) {
	if key, word, ok := bytes.Cut(comment, []byte(":")); ok && input.IsWord(bytes.TrimSpace(key), "SENSE") {
		r.commentMaximizes, _ = draft.ParseSense(bytes.TrimSpace(word))
	}
}

// readHeader starts a section if line is the header of one. Free MPS may also
// have records in column 1, even for a set called RHS.
func (r *reader) readHeader(line []byte, fields [][]byte) (found bool, err error) {
	word := strings.ToUpper(string(fields[0]))
	section, known := sections[word]
	refusal, refused := refusals[word]
	switch {
	case len(fields) > 2 && r.section >= inColumns && r.fits(fields):
		return false, nil
	case refused:
		r.section, r.refusal = inRefused, refusal
		return true, nil
	case !known && len(fields) == 1 && r.section >= inRows && r.section != inRefused:
		return true, errors.New("expected a whole record or a section such as COLUMNS, RHS, BOUNDS or ENDATA")
	case !known:
		return false, nil
	case section == inRows && r.hasColumns:
		return true, errors.New("expected all constraints to be declared before COLUMNS")
	}
	r.layout.indented = r.layout.indented || input.IsSpace[line[0]]
	r.section, r.hasColumns = section, r.hasColumns || section == inColumns
	switch {
	case section == inName:
		name := strings.TrimSpace(string(bytes.TrimSpace(line)[len(fields[0]):]))
		r.Program.Name = input.Shorten(strings.TrimSpace(strings.TrimSuffix(name, " FREE"))) // Cbc's mark of the layout
	case len(fields) > 1 && (section == inSense || section == inObjectiveName):
		return true, r.readRecord(fields[1:])
	case len(fields) > 2:
		return true, fmt.Errorf("expected nothing after %s", word)
	}
	return true, nil
}

func (r *reader) readRecord(fields [][]byte) error {
	switch r.section {
	case inColumns:
		return r.readColumn(fields)
	case inRows:
		return r.readRow(fields)
	case inRHS:
		return r.readRowValues(fields, r.setRHS)
	case inRanges:
		return r.readRowValues(fields, r.setRange)
	case inBounds:
		return r.readBound(fields)
	case inSense:
		maximize, ok := draft.ParseSense(fields[0])
		if !ok || len(fields) > 1 {
			return errors.New("expected MAX, MAXIMIZE, MIN or MINIMIZE")
		}
		r.Program.Maximize, r.hasSense = maximize, true
		return nil
	case inObjectiveName:
		if r.hasObjective {
			return errors.New("expected OBJNAME before ROWS")
		}
		r.objectiveName = string(bytes.Join(fields, []byte(" ")))
		return nil
	case inRefused:
		return r.refusal
	default:
		return errors.New("expected a section such as ROWS, at the start of the line")
	}
}

// inFirstSet reports whether a record of the named set counts. Of several sets
// in a section only the first does.
func (r *reader) inFirstSet(name []byte) bool {
	if r.sets[r.section] == nil {
		r.sets[r.section] = new(string(name))
	}
	if first := *r.sets[r.section]; first != string(name) && first != "" && len(name) > 0 {
		r.Warnings.Addf("%s:%d: the set %q is ignored, since only a section's first set, %q, counts; use one set name throughout", r.in.Name, r.in.Line, input.Shorten(string(name)), input.Shorten(first))
		return false
	}
	return true
}

// complete applies what depends on the whole file.
func (r *reader) complete() error {
	if !r.hasColumns {
		return errors.New("expected a COLUMNS section before ENDATA")
	}
	if r.objectiveName != "" && !r.hasObjective {
		return fmt.Errorf("OBJNAME names %q, which is not an N row in ROWS", input.Shorten(r.objectiveName))
	}
	r.CommentMaximizes = r.commentMaximizes && !r.hasSense
	r.closeBlock()
	r.applyDefaultBounds()
	return r.applyRanges()
}

// readTrailer reads on to the end, where a compressed file has its checksum.
// Some writers put a quadratic part after ENDATA.
func (r *reader) readTrailer() error {
	ignored := 0
	for r.in.Scan() {
		fields := r.split(r.in.Current)
		if len(fields) == 0 || fields[0][0] == '*' {
			continue
		}
		word := strings.ToUpper(string(fields[0]))
		if refusal := refusals[word]; refusal != nil {
			return r.in.Fail(refusal)
		}
		if section := sections[word]; section >= inRows && section < afterEnd {
			return r.in.Fail(errors.New("expected no section after ENDATA"))
		}
		if ignored == 0 {
			ignored = r.in.Line
		}
	}
	if ignored > 0 {
		r.Warnings.Addf("%s:%d: the text after ENDATA is ignored", r.in.Name, ignored)
	}
	return r.in.Err()
}
