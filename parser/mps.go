package parser

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
)

// mpsSection is a part of an MPS file, in the order of their usual appearance.
type mpsSection uint8

const (
	mpsStart mpsSection = iota
	mpsName
	mpsSense
	mpsObjectiveName
	mpsRows
	mpsColumns
	mpsRHS
	mpsRanges
	mpsBounds
	mpsRefused
	mpsEnd
)

// Lazy constraints and user cuts are rows like any other.
var mpsSections = map[string]mpsSection{
	"NAME": mpsName, "OBJSENSE": mpsSense, "OBJSENS": mpsSense, "OBJNAME": mpsObjectiveName,
	"ROWS": mpsRows, "LAZYCONS": mpsRows, "USERCUTS": mpsRows,
	"COLUMNS": mpsColumns, "RHS": mpsRHS, "RANGES": mpsRanges, "BOUNDS": mpsBounds, "ENDATA": mpsEnd,
}

var mpsRefusals = map[string]error{
	"SOS": errSOS, "SETS": errSOS, "INDICATORS": errIndicator,
	"QUADOBJ": errQuadratic, "QMATRIX": errQuadratic, "QSECTION": errQuadratic, "QCMATRIX": errQuadratic, "CSECTION": errQuadratic,
	"GENCONS": errGeneral, "PWLOBJ": errGeneral, "PWLNAM": errGeneral, "PWLCON": errGeneral,
}

// mpsReader reads MPS in the fixed and the free layout.
type mpsReader struct {
	*draft
	in      *input
	section mpsSection
	refusal error // what a record in mpsRefused is refused with
	layout  mpsLayout

	hasSense, commentMaximizes bool
	objectiveName              string // from OBJNAME
	hasObjective, hasConstant  bool
	hasColumns                 bool

	rowStates []mpsRowState
	matrix    mpsMatrix
	bounded   int // the column of the last bound
	ranges    []mpsRange
	sets      [mpsEnd]*string // the set of each section that counts
}

func readMPS(in *input, d *draft) error {
	r := &mpsReader{draft: d, in: in}
	for r.section != mpsEnd && in.scan() {
		hadColumns := r.hasColumns
		err := r.readLine(in.text)
		if err == nil && !hadColumns && r.inFreeColumns() {
			if err = r.readPlain(); err == nil && r.section != mpsColumns {
				r.reserveColumns()
			}
		}
		if err != nil {
			return in.fail(err)
		}
		if r.section == mpsBounds {
			r.readPlainBounds()
		}
	}
	if err := in.err(); err != nil {
		return err
	}
	if r.section != mpsEnd {
		return in.fail(errors.New("expected ENDATA: the file is truncated"))
	}
	if err := r.complete(); err != nil {
		return in.fail(err)
	}
	return r.readTrailer()
}

func (r *mpsReader) readLine(line []byte) error {
	if len(line) > 0 && line[0] == '*' {
		r.readComment(line[1:])
		return nil
	}
	fields := r.split(line)
	if len(fields) == 1 {
		line = respace(line)
		fields = r.split(line)
	}
	if len(fields) == 0 {
		return nil
	}
	if !isSpace[line[0]] || r.section == mpsStart || r.layout.indented {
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
func (r *mpsReader) readComment(comment []byte) {
	if key, word, ok := bytes.Cut(comment, []byte(":")); ok && isWord(bytes.TrimSpace(key), "SENSE") {
		r.commentMaximizes, _ = parseSense(bytes.TrimSpace(word))
	}
}

// readHeader starts a section if line is the header of one. Free MPS may also
// have records in column 1, even for a set called RHS.
func (r *mpsReader) readHeader(line []byte, fields [][]byte) (found bool, err error) {
	word := strings.ToUpper(string(fields[0]))
	section, known := mpsSections[word]
	refusal, refused := mpsRefusals[word]
	switch {
	case len(fields) > 2 && r.section >= mpsColumns && r.fits(fields):
		return false, nil
	case refused:
		r.section, r.refusal = mpsRefused, refusal
		return true, nil
	case !known && len(fields) == 1 && r.section >= mpsRows && r.section != mpsRefused:
		return true, errors.New("expected a whole record or a section such as COLUMNS, RHS, BOUNDS or ENDATA")
	case !known:
		return false, nil
	case section == mpsRows && r.hasColumns:
		return true, errors.New("expected all rows before COLUMNS")
	}
	r.layout.indented = r.layout.indented || isSpace[line[0]]
	r.section, r.hasColumns = section, r.hasColumns || section == mpsColumns
	switch {
	case section == mpsName:
		name := strings.TrimSpace(string(bytes.TrimSpace(line)[len(fields[0]):]))
		r.program.Name = shorten(strings.TrimSpace(strings.TrimSuffix(name, " FREE"))) // Cbc's mark of the layout
	case len(fields) > 1 && (section == mpsSense || section == mpsObjectiveName):
		return true, r.readRecord(fields[1:])
	case len(fields) > 2:
		return true, fmt.Errorf("expected nothing after %s", word)
	}
	return true, nil
}

func (r *mpsReader) readRecord(fields [][]byte) error {
	switch r.section {
	case mpsColumns:
		return r.readColumn(fields)
	case mpsRows:
		return r.readRow(fields)
	case mpsRHS:
		return r.readRowValues(fields, r.setRHS)
	case mpsRanges:
		return r.readRowValues(fields, r.setRange)
	case mpsBounds:
		return r.readBound(fields)
	case mpsSense:
		maximize, ok := parseSense(fields[0])
		if !ok || len(fields) > 1 {
			return errors.New("expected MAX, MAXIMIZE, MIN or MINIMIZE")
		}
		r.program.Maximize, r.hasSense = maximize, true
		return nil
	case mpsObjectiveName:
		if r.hasObjective {
			return errors.New("expected OBJNAME before ROWS")
		}
		r.objectiveName = string(bytes.Join(fields, []byte(" ")))
		return nil
	case mpsRefused:
		return r.refusal
	default:
		return errors.New("expected a section such as ROWS, starting in column 1")
	}
}

// parseSense reads the words for the objective's sense in any dialect.
func parseSense(word []byte) (maximize, ok bool) {
	if len(word) > len("maximize") {
		return false, false
	}
	switch strings.ToLower(string(word)) {
	case "max", "maximize", "maximise", "maximum":
		return true, true
	case "min", "minimize", "minimise", "minimum":
		return false, true
	}
	return false, false
}

// inFirstSet reports whether a record of the named set counts. Of several sets
// in a section only the first does.
func (r *mpsReader) inFirstSet(name []byte) bool {
	if r.sets[r.section] == nil {
		r.sets[r.section] = new(string(name))
	}
	if first := *r.sets[r.section]; first != string(name) && first != "" && len(name) > 0 {
		r.warnings.addf("%s:%d: a record of the set %q is ignored: only the first set, %q, counts", r.in.name, r.in.line, shorten(string(name)), shorten(first))
		return false
	}
	return true
}

// complete applies what depends on the whole file.
func (r *mpsReader) complete() error {
	if !r.hasColumns {
		return errors.New("expected a COLUMNS section before ENDATA")
	}
	if r.objectiveName != "" && !r.hasObjective {
		return fmt.Errorf("OBJNAME names %q, which is no N row", shorten(r.objectiveName))
	}
	if r.commentMaximizes && !r.hasSense {
		r.program.Maximize = true
		r.warnings.addf("%s: maximizing, as its *SENSE comment says; most solvers would minimize", r.in.name)
	}
	r.closeBlock()
	r.applyDefaultBounds()
	return r.applyRanges()
}

// readTrailer reads on to the end, where a compressed file has its checksum.
// Some writers put a quadratic part after ENDATA.
func (r *mpsReader) readTrailer() error {
	ignored := 0
	for r.in.scan() {
		fields := r.split(r.in.text)
		if len(fields) == 0 || fields[0][0] == '*' {
			continue
		}
		word := strings.ToUpper(string(fields[0]))
		if refusal := mpsRefusals[word]; refusal != nil {
			return r.in.fail(refusal)
		}
		if section := mpsSections[word]; section >= mpsRows && section < mpsEnd {
			return r.in.fail(errors.New("expected no section after ENDATA"))
		}
		if ignored == 0 {
			ignored = r.in.line
		}
	}
	if ignored > 0 {
		r.warnings.addf("%s:%d: the text after ENDATA is ignored", r.in.name, ignored)
	}
	return r.in.err()
}
