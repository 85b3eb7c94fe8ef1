package lp_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/lp"
	"github.com/packip/packip/parser/internal/parsertest"
)

const cplexHead = "max| x|st| c: x + y <= 4|"

const cplexRead = "max 1*x; c: 1*x 1*y ..4"

var cplexReadings = []parsertest.Reading{
	{"relations", "MINIMUM x|S.T.| x =< 1| x => 2| x < 3| x > 4| x == 5|END", "min 1*x; R1: 1*x ..1; R2: 1*x 2..; R3: 1*x ..3; R4: 1*x 4..; R5: 1*x 5..5", ""},
	{"one line", "Maximize obj: 2x + 1 Subject To c: x + y <= 4 d: x >= 1 Bounds x <= 3 General x End", "max 2*x 1; c: 1*x 1*y ..4; d: 1*x 1..; int x 0..3", ""},
	{"exact sums", "max 0.1 x + 0.2 x + 1e-20 + 1|st| 0.1 x + 0.7 x + 0.1 <= 0.3|end", "max 0.3*x 1.00000000000000000001; R1: 0.8*x ..0.2", ""},
	{"repeats that cancel", "max x|st| x + y - x <= 1|end", "max 1*x; R1: 1*y ..1", ""},
	{"constant before a heading", "max x + 5|st| -x >= -1|end", "max 1*x 5; R1: -1*x -1..", ""},
	{"signs and stars", "max - - x + - 2 * y -.5z|end", "max 1*x -2*y -0.5*z", ""},
	{"exponent or name", "max 2e1 x + 2e1y + 2east + 3 e1 + 2d1|end", "max 20*x 20*y 2*east 3*e1 2*d1", ""},
	{"subscripts", "max x[1,-2] + y(a:b)+z[1][2]|end", "max 1*x[1,-2] 1*y(a:b) 1*z[1][2]", ""},
	{"typeset signs", "max x|st| c: x\u00a0−\u00a0y ≤ 4|end", "max 1*x; c: 1*x -1*y ..4", ""},
	{"empty objective and row", "min| obj:|st| c: <= 4| d: 0 x >= -1|end", "min; c:  ..4; d:  -1..", ""},
	{"row of constants", "min x|st| 0 <= 4| R2: x + y >= 1|end", "min 1*x; R1:  ..4; R2: 1*x 1*y 1..", ""},
	{"ranges", "max x|st| a: -1 <= x + 2 <= 3| b: 5 >= x >= 1| c: 2 <= x + y| d: -inf <= x <= 1e30|end", "max 1*x; a: 1*x -3..1; b: 1*x 1..5; c: 1*x 1*y 2..; d: 1*x ..", ""},
	{"crooked range", "max x|st| 1 <= x >= 3|end", "!expected a range", ""},
	{"label in use", "max x|st| R2: x <= 1| R2: x <= 2|end", "max 1*x; R2: 1*x ..1; R2_: 1*x ..2", "in use"},
	{"lazy constraints", cplexHead + "Lazy Constraints| d: x <= 1|end", cplexRead + "; d: 1*x ..1", ""},
	{"bounds", cplexHead + "bounds| 3 >= x| -2 <= x| y >= -1e30|end", cplexRead + "; x -2..3; y ..", ""},
	{"negative upper bound", cplexHead + "bounds| x <= -1|end", cplexRead + "; x 0..-1", "stays 0"},
	{"binary with a bound", cplexHead + "bounds| x <= 3| y = 1|bin| x y|end", cplexRead + "; int x 0..3; int y 1..1", "binary"},
	{"binary before its bound", cplexHead + "bin| x|bounds| x <= 3|end", cplexRead + "; int x 0..3", "binary"},
	{"free binary", cplexHead + "bounds| x free|bin| x|end", cplexRead + "; int x 0..1", "binary"},
	{"HiGHS's empty sections", cplexHead + "bounds|bin|gen| x|semi|sos|end", cplexRead + "; int x 0..", ""},
	{"empty Semi-continuous", cplexHead + "Semi-continuous|End", cplexRead, ""},
	{"mistyped heading", cplexHead + "Generals| x|Binarys| y|End", cplexRead + "; int x 0..; int y 0..; int Binarys 0..", `"Binarys" is in neither`},
	{
		"keywords as columns", "max| 2 bin + end + 3 st + max|st| bin + end <= 1|bounds| st <= 2| end free|gen| bin| end st|end", "max 2*bin 1*end 3*st 1*max; R1: 1*bin 1*end ..1; int bin 0..; int end ..; int st 0..2",
		`"st" is read as a section keyword`,
	},
	{"column on the right", "max x|st| x <= 2 y| - x >= -3|end", "!f:3: expected the constraint to end", ""},
	{"semicolon", "max x|st| x <= 2;| - x >= -3|end", "!f:3:", ""},
	{"missing sign", "max 3 x 2 y|end", `!f:1: expected +, - or Subject To: "2 y"`, ""},
	{"decimal comma", "max 3,5 x|end", `!",5 x"`, ""},
	{"parentheses", "max 2(x+y)|end", `!"(x+y)"`, ""},
	{"two points", "max 1.2.3 x|end", "!expected a number", ""},
	{"coefficient in a bound", cplexHead + "bounds| 2 x <= 3|end", "!f:6: expected <=", ""},
	{"text after the end", cplexHead + "end| d: x <= 1", "!nothing after End", ""},
	{"no end", cplexHead, "!f:4: expected End: the file is truncated", ""},
	{"square", "max x|st| x^2 <= 1|end", "!quadratic", ""},
	{"quadratic row", "max x|st| q: [ x * y ] <= 1|end", "!quadratic", ""},
	{"equivalence", cplexHead + " d: x = 1 <-> y <= 1|end", "!indicator", ""},
	{"semis", cplexHead + "Semi-Continuous| x|end", "!semi-continuous", ""},
	{"SOS", cplexHead + "SOS| s: S1:: x:1 y:2|end", "!SOS", ""},
	{"general constraints", cplexHead + "General Constraints| g: x = MAX ( y , 1 )|end", "!general and", ""},
	{"objectives", "Maximize multi-objectives| a: Priority=1| x|end", "!multiple objectives", ""},
	{"edited range", "max x|st| c: x >= 1|" + lp.RangeMark + "| d: 2 x <= 3|end", "max 1*x; c: 1*x 1..; d: 2*x ..3", ""},
	{"edited constant", lp.ConstantMark + "|max x + 3 k|bounds| k = 2|end", "max 1*x 3*k; k 2..2", ""},
	{"long name", "max x" + strings.Repeat("y", 5*input.MaxToken) + "|end", "!at most 1024 bytes", ""},
	{"long number", "max " + strings.Repeat("1", 5*input.MaxToken) + "|end", "!at most 1024 characters", ""},
}

var lpSolveReadings = []parsertest.Reading{
	{"no sense", "3x + 2y; c: x + y <= 4;", "max 3*x 2*y; c: 1*x 1*y ..4", "maximized"},
	{"empty objective", "MINIMISE: ; c: x >= 1;", "min; c: 1*x 1..", ""},
	{"no objective", "c: x + y <= 4;", "!expected the objective", ""},
	{"bounds", "max: x; 3 x >= 2; -2 y >= -9; z = 2; -5 <= w <= 5; 3 >= v; u + 1 >= 0;", "max 1*x; x 2/3..; y 0..4.5; z 2..2; w -5..5; v 0..3; u -1..", ""},
	{"rounded bound", "max: x; 0.666666666667 x <= 8; x + y >= 1; R1: <= 20;", "max 1*x; R1: 1*x 1*y 1..20; R2: 0.666666666667*x ..8", ""},
	{"rounded limit", "max: x; -3 <= 2 x <= 0.666666666667; y <= 0.666666666667;", "max 1*x; R1: 2*x ..0.666666666667; x -1.5..; y 0..0.666666666667", ""},
	{"rounded negative bound", "max: x; 2 x >= -0.666666666668;", "max 1*x; x -0.333333333334..", ""},
	{"rounded bound before bin", "max: x; 0.333333333333 x >= 1; bin x; 0.666666666667 x <= 8;", "max 1*x; R1: 0.666666666667*x ..8; int x 0..1", ""},
	{"tighter bound", "max: x; x <= 3; x <= 5; x >= -3; x >= -5; y <= 5; y <= 3;", "max 1*x; x -3..3; y 0..3", ""},
	{"infinite bounds", "max: x; 1e20 x >= -1e30; x <= +Inf;", "max 1*x; x ..", ""},
	{"rows of one column", "max: x; c: x >= 1; x + x <= 3; 2 x >= x + 1; 0 x >= 3;", "max 1*x; c: 1*x 1..; R2: 2*x ..3; R3: 1*x 1..; R4:  3..", ""},
	{"both sides", "max: x; c: 3 x + 0.1 >= 2 y + 0.3 - x; d: 2 >= x + y;", "max 1*x; c: 4*x -2*y 0.2..; d: 1*x 1*y ..2", ""},
	{"later side", "max: x; c: x + y >= 1; x - y <= 2; c: <= 5; R2: >= -2;", "max 1*x; c: 1*x 1*y 1..5; R2: 1*x -1*y -2..2", ""},
	{"same side again", "max: x; c: x + y <= 1;|c: <= 5;", "!f:2: constraint c has a right-hand side", ""},
	{"side of no row", "max: x; c: <= 5;", "!name of an earlier constraint", ""},
	{"column outside a range", "max: x; 1 <= x <= y;", "!only numbers", ""},
	{"declarations", "max: x + y + z; x <= 5; bin x; INT y z; free z;", "max 1*x 1*y 1*z; int x 0..1; int y 0..; int z ..", ""},
	{"unknown integer", "max: x; int y;", "max 1*x", `declaration of "y" is ignored`},
	{"keywords as names", "max: int + bin; int: int + bin <= 3; int bin;", "max 1*int 1*bin; int: 1*int 1*bin ..3; int bin 0..", ""},
	{"names", "max: x[1,2] + a.b/c + y(1)/* no */ + z// no|;", "max 1*x[1,2] 1*a.b/c 1*y(1) 1*z", ""},
	{"missing sign", "max: 3 x 2 y;", "max 3*x 2*y", "no + or -"},
	{"missing semicolon", "max: x;|c: x + y <= 4|int x;", "!f:3: expected ;", ""},
	{"missing semicolon in a list", "max: x + y;|int x|bin y;", "!f:3: expected ;", ""},
	{"missing last semicolon", "max: x;|c: x + y <= 4", "!f:2: expected ; to end the statement: the file is truncated", ""},
	{"open comment", "max: x;|/* c: x <= 1;|", "!f:2: expected */", ""},
	{"opposite infinities", "max: x; c: x + inf <= inf;", "!this asks for a value", ""},
	{"product", "max: x * y;", "!quadratic", ""},
	{"square", "max: x^2;", "!quadratic", ""},
	{"sos2", "max: x;|sos2|s: x:1, y:2;", "!SOS", ""},
	{"sin", "max: x; sin x;", "!semi-continuous", ""},
}

func TestCPLEX(t *testing.T) { parsertest.CheckReadings(t, cplexReadings) }

func TestLPSolve(t *testing.T) { parsertest.CheckReadings(t, lpSolveReadings) }

// Tokens point into the input's buffer, which moves as more text arrives.
func TestTokensSurviveTheBufferMoving(t *testing.T) {
	const columns = 40_000
	for _, c := range []struct{ head, comment, tail string }{
		{"max: ", "/* note */", ";\n"},
		{"Maximize\n", "\\ note\n", "\nSubject To\nEnd\n"},
	} {
		var text strings.Builder
		for j := range columns {
			comments := j % 3
			if j%5000 == 0 {
				comments = input.ChunkSize
			}
			fmt.Fprintf(&text, "+%d x%d %s", j, j, strings.Repeat(c.comment, comments))
		}
		p := parsertest.MustParse(t, c.head+text.String()+c.tail)
		if len(p.Columns) != columns {
			t.Fatalf("read %d of %d columns", len(p.Columns), columns)
		}
		for j, column := range p.Columns {
			if column.Name != fmt.Sprint("x", j) || column.Objective != float64(j) {
				t.Fatalf("column %d is %+v", j, column)
			}
		}
	}
}

func FuzzCPLEX(f *testing.F) {
	parsertest.FuzzModels(f, cplexReadings, func(file string) bool { return strings.HasSuffix(file, ".lp") && !strings.Contains(file, "lpsolve") })
}

func FuzzLPSolve(f *testing.F) {
	parsertest.FuzzModels(f, lpSolveReadings, func(file string) bool { return strings.HasSuffix(file, ".lp") && strings.Contains(file, "lpsolve") })
}
