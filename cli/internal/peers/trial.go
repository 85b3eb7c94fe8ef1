package peers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/packip/packip/cli/internal/standings"
	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
	"github.com/packip/packip/solvers"
)

// statedTolerance is how far, relatively, the objective that a solver states may
// be from its solution's, whose integers it may have held only to 1e-6 or so.
const statedTolerance = 1e-4

// Trial is a model written out for the peers: as a minimisation in free MPS with
// plain names, which they all read alike.
type Trial struct {
	program *model.Program
	// written is the file as it reads back. It has the program's columns, and
	// after them perhaps one for the objective's constant.
	written      *model.Program
	folder, file string
}

// unlimited lets a trial read back any model that the user's limits let in.
var unlimited = parser.Limits{Nonzeros: math.MaxInt32, Bytes: 1 << 40}

// NewTrial writes p into a temporary folder, which Close removes.
func NewTrial(ctx context.Context, p *model.Program) (*Trial, error) {
	folder, err := os.MkdirTemp("", "packip-compare-")
	if err == nil {
		folder, err = filepath.Abs(folder)
	}
	if err != nil {
		return nil, err
	}
	t := &Trial{program: p, folder: folder, file: filepath.Join(folder, "model.mps")}
	if err = t.write(); err == nil {
		t.written, _, err = parser.ReadModelFile(ctx, t.file, unlimited)
	}
	if err != nil {
		return nil, errors.Join(err, t.Close())
	}
	return t, nil
}

func (t *Trial) write() error {
	plain := *t.program
	plain.Name, plain.Rows, plain.Columns = "model", slices.Clone(plain.Rows), slices.Clone(plain.Columns)
	for i := range plain.Rows {
		plain.Rows[i].Name = "r" + strconv.Itoa(i+1)
	}
	for j := range plain.Columns {
		plain.Columns[j].Name = "x" + strconv.Itoa(j+1)
	}
	file, err := os.Create(t.file)
	if err != nil {
		return err
	}
	_, err = parser.WriteModel(file, &plain, parser.WriteOptions{Portable: true})
	return errors.Join(err, file.Close())
}

// Close removes the trial's files.
func (t *Trial) Close() error { return os.RemoveAll(t.folder) }

// Run gives the model to a peer. Whatever goes wrong is told in the row.
func (t *Trial) Run(ctx context.Context, peer Peer, limits Limits) standings.Row {
	row := standings.NewRow(peer.Name, standings.Solver)
	if err := t.run(ctx, peer, limits, &row); ctx.Err() != nil {
		row.Mark(solvers.Unknown, "interrupted")
	} else if errors.Is(err, errOverran) {
		row.Mark(standings.Overran, "%v", err)
	} else if err != nil {
		row.Mark(standings.Failed, "%s", strings.ReplaceAll(err.Error(), t.folder+string(filepath.Separator), ""))
	}
	return row
}

func (t *Trial) run(ctx context.Context, peer Peer, limits Limits, row *standings.Row) error {
	folder, err := os.MkdirTemp(t.folder, "run")
	if err != nil {
		return err
	}
	f := files{model: t.file, solution: filepath.Join(folder, "solution.txt"), options: filepath.Join(folder, "options.txt")}
	if peer.dialect.own {
		f.solution, folder = filepath.Join(folder, "solution.json"), ""
	}
	arguments, err := peer.dialect.arguments(f, limits)
	if err != nil {
		return err
	}
	log, elapsed, err := execute(ctx, peer.path, arguments, folder, limits.Time)
	row.Elapsed = elapsed
	said := peer.dialect.claim(log, head(f.solution))
	if said.status == standings.Skipped || said.status == standings.Wrong {
		row.Status, row.Note = said.status, t.withOwnNames(said.note)
		return nil
	}
	// HiGHS exits with 1 when it stops at a limit, so a code alone is no failure.
	if _, missing := os.Stat(f.solution); isKilled(err) || missing != nil && !said.empty {
		return withLastLine(cmp.Or(err, errors.New("it wrote no solution file")), log)
	}
	row.Note = said.note
	if said.status == solvers.Infeasible || said.status == solvers.Unbounded {
		row.Status = said.status
		return nil
	}
	x, err := t.readSolution(ctx, f.solution)
	if (said.empty || errors.Is(err, parser.ErrNoSolution)) && said.status != solvers.Optimal {
		row.Bound = t.ownSense(said.bound)
		return nil
	} else if err != nil {
		return fmt.Errorf("its solution cannot be read: %w", err)
	}
	return t.check(x, said, limits, row)
}

func (t *Trial) readSolution(ctx context.Context, path string) ([]float64, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	solution, err := parser.ReadSolution(ctx, file, filepath.Base(path), t.written, parser.Limits{})
	if err != nil {
		return nil, err
	}
	return solution.Values[:len(t.program.Columns)], nil
}

// check fills in the row for the solution x, and what was said of it.
func (t *Trial) check(x []float64, said claim, limits Limits, row *standings.Row) error {
	verdict, err := t.program.Check(x)
	if err != nil {
		return err
	}
	if !verdict.Feasible() {
		row.Mark(standings.Wrong, "%v", verdict.Violations[0])
		return nil
	}
	row.Status, row.Objective, row.Bound = solvers.Feasible, verdict.Objective, t.ownSense(said.bound)
	size := 1 + math.Abs(row.Objective) + math.Abs(t.program.Constant)
	switch stated := t.ownSense(said.objective); {
	case math.Abs(stated-row.Objective) > statedTolerance*size:
		row.Mark(standings.Wrong, "it states the objective %v, which is not its solution's", stated)
	case said.status == solvers.Optimal && (limits.Gap == 0 || said.bound == said.objective):
		// Given a gap, solvers call a solution optimal that is only within it.
		row.Status, row.Bound = solvers.Optimal, row.Objective
	}
	return nil
}

var plainRow = regexp.MustCompile(`\bconstraint r\d+`)

// withOwnNames puts the program's names for the written rows into text.
func (t *Trial) withOwnNames(text string) string {
	return plainRow.ReplaceAllStringFunc(text, func(row string) string {
		if i, err := strconv.Atoi(strings.TrimPrefix(row, "constraint r")); err == nil && i >= 1 && i <= len(t.program.Rows) {
			return "constraint " + t.program.Rows[i-1].Name
		}
		return row
	})
}

// ownSense converts an objective of the written minimisation to the program's.
func (t *Trial) ownSense(objective float64) float64 {
	if t.program.Maximize {
		return -objective
	}
	return objective
}

// head returns the start of a file, where solvers put their status, or "".
func head(path string) string {
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	text, _ := io.ReadAll(io.LimitReader(file, keptBytes)) // what cannot be read claims nothing
	return strings.ReplaceAll(string(text), "\r", "")
}
