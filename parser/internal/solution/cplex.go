package solution

import (
	"encoding/xml"

	"github.com/packip/packip/parser/internal/document"
)

// readCPLEX reads the XML of CPLEX's solutions (.sol) and MIP starts (.mst). Of
// several, as from its solution pool, the first counts.
func (s *reader) readCPLEX(file *document.File, text string) error {
	x, solutions := file.XML(text), 0
	solution := func(tag xml.StartElement) error {
		if solutions++; solutions > 1 {
			return x.Skip(tag)
		}
		return s.readCPLEXSolution(file, x)
	}
	err := x.Children(func(root xml.StartElement) error {
		switch root.Name.Local {
		case "CPLEXSolution":
			return solution(root)
		case "CPLEXSolutions":
			return x.Each(solution, "CPLEXSolution")
		}
		return file.Errorf(x.Line(), "expected a solution, but this is XML with the element %s; only CPLEXSolution is read", document.Quote(root.Name.Local))
	})
	if err == nil && solutions == 0 {
		return file.Errorf(0, "%w", ErrNoSolution)
	}
	return err
}

func (s *reader) readCPLEXSolution(file *document.File, x *document.XML) error {
	variable := func(tag xml.StartElement) error {
		if err := s.columns.set([]byte(document.Attribute(tag, "name")), []byte(document.Attribute(tag, "value"))); err != nil {
			return file.Errorf(x.Line(), "%w", err)
		}
		return x.Skip(tag)
	}
	hasValues := false
	err := x.Children(func(tag xml.StartElement) error {
		switch {
		case tag.Name.Local == "variables":
			hasValues = true
			return x.Each(variable, "variable")
		case tag.Name.Local == "header" && document.Attribute(tag, "primalFeasible") == "0":
			return file.Errorf(x.Line(), "%w: its status is %s", ErrNoSolution, document.Quote(document.Attribute(tag, "solutionStatusString")))
		}
		return x.Skip(tag)
	})
	if err == nil && !hasValues {
		return file.Errorf(x.Line(), "%w: it lists no variables", ErrNoSolution)
	}
	return err
}
