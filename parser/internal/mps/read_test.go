package mps_test

import (
	"strings"
	"testing"

	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/parsertest"
)

const (
	mpsHead    = "NAME|ROWS| N o| L c|COLUMNS|"
	mpsPlain   = mpsHead + " x o 1 c 2|"
	mpsInteger = mpsHead + " m 'MARKER' 'INTORG'| x o 1 c 2| m 'MARKER' 'INTEND'|"
	mpsRead    = "min 1*x; c: 2*x ..0"
)

var readings = []parsertest.Reading{
	{"sense below", "NAME|OBJSENSE|    MAXIMIZE|ROWS| N o|COLUMNS| x o 1|ENDATA", "max 1*x", ""},
	{"sense in column 1", "OBJSENSE|MAX|ROWS| N o|COLUMNS| x o 1|ENDATA", "max 1*x", ""},
	{"sense beside", "objsense maximize|rows| n o|columns| x o 1|endata", "max 1*x", ""},
	{"sense last", mpsPlain + "OBJSENSE| MAX|ENDATA", "max 1*x; c: 2*x ..0", ""},
	{"unknown sense", "OBJSENSE| MOST|ROWS", "!f:2: expected MAX", ""},
	{"PuLP's sense", "*SENSE:Maximize|" + mpsPlain + "ENDATA", "max 1*x; c: 2*x ..0", "*SENSE"},
	{"OBJSENSE over PuLP's", "*SENSE:Maximize|OBJSENSE MIN|" + mpsPlain + "ENDATA", mpsRead, ""},
	{"lp_solve's sense", "*<meta origsense='MAX'>|" + mpsPlain + "ENDATA", mpsRead, ""},
	{"OBJNAME", "OBJNAME| p|ROWS| N o| N p|COLUMNS| x o 1 p 2|ENDATA", "min 2*x", ""},
	{"OBJNAME unknown", "OBJNAME q|" + mpsPlain + "ENDATA", "!not an N row", ""},
	{"constant", mpsPlain + "RHS| r o -5|ENDATA", "min 1*x 5; c: 2*x ..0", "constant 5"},
	{"more N rows", "ROWS| N o| N p|COLUMNS| x o 1 p 2|RHS| r p 7|RANGES| r p 1|ENDATA", "min 1*x", ""},
	{"lazy rows", "ROWS| N o|LAZYCONS| L c|COLUMNS| x o 1 c 2|ENDATA", mpsRead, ""},
	{"marker default", mpsInteger + "ENDATA", mpsRead + "; int x 0..1", "from 0 to 1"},
	{"marker LO", mpsInteger + "BOUNDS| LO b x 0|ENDATA", mpsRead + "; int x 0..", ""},
	{"marker MI", mpsInteger + "BOUNDS| MI b x|ENDATA", mpsRead + "; int x ..", ""},
	{"bare marker", mpsHead + " MARKER MARKER INTORG| x o 1 c 2|BOUNDS| up b x 3|ENDATA", mpsRead + "; int x 0..3", ""},
	{"MI keeps UP", mpsPlain + "BOUNDS| UP b x 4| MI b x|ENDATA", mpsRead + "; x ..4", ""},
	{"negative UP", mpsPlain + "BOUNDS| UP b x -1|ENDATA", mpsRead + "; x ..-1", "-infinity"},
	{"negative UP, then LO", mpsPlain + "BOUNDS| UP b x -1| LO b x -3|ENDATA", mpsRead + "; x -3..-1", ""},
	{"infinite bounds", mpsPlain + "BOUNDS| UP b x 1e20| LO b x -Infinity|ENDATA", mpsRead + "; x ..", ""},
	{"largest float", mpsPlain + "BOUNDS| UP b x 1.8e308|ENDATA", mpsRead, ""},
	{"infinite lower bound", mpsPlain + "BOUNDS| LO b x 1e30|ENDATA", "!f:8: this asks for a value", ""},
	{"BV with a value and no set", mpsPlain + "BOUNDS| BV x 1|ENDATA", mpsRead + "; int x 0..1", ""},
	{"numbers as names", "ROWS| N 0| L 1|COLUMNS| 1 0 1 1 2| 2 1 3|RHS| 1 1 4|BOUNDS| BV 1 2|ENDATA", "min 1*1; 1: 2*1 3*2 ..4; int 2 0..1", ""},
	{"several sets", mpsPlain + "RHS| a c 1| b c 2|BOUNDS| UP a x 1| UP b x 2|ENDATA", "min 1*x; c: 2*x ..1; x 0..1", "first set"},
	{"records in column 1", "ROWS|N o|L c|COLUMNS|x o 1 c 2|RHS|RHS c 3|BOUNDS|UP BND x 4|ENDATA", "min 1*x; c: 2*x ..3; x 0..4", ""},
	{"indented throughout", "  NAME|  ROWS|   N o|   L c|  COLUMNS|  * note|   x o 1 c 2|  ENDATA", mpsRead, ""},
	{"dollar comment", mpsPlain + " y c 0 $ empty column|ENDATA", mpsRead, ""},
	{"dollar name", "ROWS| N $o| L $c|COLUMNS| $x $o 1 $c 2|BOUNDS| UP b $x 1|ENDATA", "min 1*$x; $c: 2*$x ..0; $x 0..1", ""},
	{"blank column name", mpsHead + "    x         o         1|              c         2|ENDATA", mpsRead, ""},
	{"space in a column only", mpsHead + "    é 1       o         1|BOUNDS| BV           é 1|ENDATA", "min 1*é 1; c:  ..0; int é 1 0..1", ""},
	{"free in the fixed columns", mpsHead + "    x o 1     c         2|ENDATA", mpsRead, ""},
	{
		"ranges", "ROWS| L a| G b| E c| E d|COLUMNS|RANGES| a -0.1 b -0.2| c 1e-20 d -2|RHS| a 0.3 b 0.1| c 1 d 5|ENDATA",
		"min; a:  0.2..0.3; b:  0.1..0.3; c:  1..1.00000000000000000001; d:  3..5", "",
	},
	{"long numbers", mpsHead + " x o 9007199254740993 c 1.0000000000000001D-1|ENDATA", "min 9007199254740993*x; c: 0.10000000000000001*x ..0", ""},
	{"text after the end", mpsPlain + "ENDATA|IMPORTANCES| x 2", mpsRead, "f:8: the text after ENDATA"},
	{"two models", mpsPlain + "ENDATA|" + mpsPlain + "ENDATA", "!no section after ENDATA", ""},
	{"quadratic after the end", mpsPlain + "ENDATA|NAME|QSECTION| x x 1|ENDATA", "!quadratic", ""},
	{"QCMATRIX", mpsPlain + "QCMATRIX c| x x 1|ENDATA", "!quadratic", ""},
	{"INDICATORS", mpsPlain + "INDICATORS| IF c x 1|ENDATA", "!indicator", ""},
	{"SC", mpsPlain + "BOUNDS| SC b x 1|ENDATA", "!semi-continuous", ""},
	{"SOS marker", mpsHead + " S1 s 'MARKER' 'SOSORG'|ENDATA", "!SOS", ""},
	{"empty SOS", mpsPlain + "SOS|ENDATA", mpsRead, ""},
	{"unknown section", mpsPlain + "BOUND| UP b x 1|ENDATA", "!f:7: expected a whole record or a section", ""},
	{"unknown row", mpsPlain + " x d 1|ENDATA", `!f:7: constraint "d" is not declared in ROWS: "x d 1"`, ""},
	{"unknown column", mpsPlain + "BOUNDS| UP b y 1|ENDATA", `!variable "y" is not declared`, ""},
	{"row twice", "ROWS| L c| G c", "!declared twice", ""},
	{"objective twice", mpsPlain + " x o 1|ENDATA", "!two coefficients", ""},
	{"RHS twice", mpsPlain + "RHS| r c 1 c 2|ENDATA", "!already", ""},
	{"split column", mpsHead + " x o 1| y o 1| x c 1|ENDATA", "!appears again", ""},
	{"decimal comma", mpsHead + " x o 1,5|ENDATA", `!expected a number, not "1,5"`, ""},
	{"NaN", mpsHead + " x o nan|ENDATA", "!expected a number", ""},
	{"huge exponent", mpsHead + " x c 1e999999999999|ENDATA", "!at most 1e+100", ""},
	{"tiny exponent", mpsHead + " x c 1e-999999999999|ENDATA", "!at least 1e-300", ""},
	{"long number", mpsHead + " x c 0." + strings.Repeat("1", input.MaxToken), "!at most 1024 characters", ""},
	{"long name", mpsHead + " x" + strings.Repeat("1", input.MaxToken) + " c 1", "!at most 1024 bytes", ""},
}

func TestMPS(t *testing.T) { parsertest.CheckReadings(t, readings) }

func FuzzMPS(f *testing.F) {
	parsertest.FuzzModels(f, readings, func(file string) bool { return strings.HasSuffix(file, ".mps") })
}
