package solution

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/packip/packip/internal/label"
	"github.com/packip/packip/model"
	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/numeral"
)

// objectiveComment opens the file.
const objectiveComment = "# Objective value = "

// Write writes x, a value for each column of p, as Gurobi's .sol: the
// objective in a comment, then a `name value` line for each column. A name that
// such a line cannot hold is quoted as in Go.
func Write(w io.Writer, p *model.Program, x []float64) error {
	verdict, err := p.Check(x)
	if err != nil {
		return err
	}
	out := bufio.NewWriterSize(w, input.ChunkSize)
	fmt.Fprintf(out, "%s%s\n", objectiveComment, numeral.AppendFloat(nil, verdict.Objective))
	for j, value := range x {
		line := out.AvailableBuffer()
		if name := label.Of(p.Columns[j].Name, j); needsQuotes(name) {
			line = strconv.AppendQuote(line, name)
		} else {
			line = append(line, name...)
		}
		out.Write(append(numeral.AppendFloat(append(line, ' '), value), '\n'))
	}
	return out.Flush()
}

func needsQuotes(name string) bool {
	return strings.ContainsAny(name[:1], `#"=`) || losesCharacters(name)
}

// losesCharacters reports whether reading would trim or replace part of a name.
func losesCharacters(name string) bool {
	return name[0] == ' ' || strings.HasSuffix(name, " ") || strings.ContainsFunc(name, func(r rune) bool { return !strconv.IsPrint(r) || r == '\ufffd' })
}
