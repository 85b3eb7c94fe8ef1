package cli

import (
	"errors"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/cli/internal/audit"
	"github.com/packip/packip/cli/internal/job"
	"github.com/packip/packip/cli/internal/jsonout"
	"github.com/packip/packip/cli/internal/models"
)

func checkCommand() *cli.Command {
	return &cli.Command{
		Name:  "check",
		Usage: "check a solution exactly, with the dual values of a JSON result, or check routes",
		Description: "A solution is checked against its model, and routes against their network and requests.\n" +
			"A file of routes states its rules, which the flags override. The exit code is 1 for a rejection.",
		ArgsUsage: "MODEL|NETWORK [REQUESTS] SOLUTION|ROUTES",
		Flags:     slices.Concat(job.UntimedFlags(), models.Flags(), audit.RuleFlags()),
		Action:    job.ActionWithin(0, check),
	}
}

func check(j *job.Job) (err error) {
	var a audit.Finding
	if paths := j.Flags.Args().Slice(); audit.IsOfRoutes(j) {
		a, err = audit.Routes(j, paths)
	} else {
		a, err = audit.Solution(j, paths[0], paths[1])
	}
	if job.StoppedEarly(err) { // exit 0 would pass for acceptance
		return errors.New("stopped before the check was complete")
	}
	if err != nil {
		return err
	}
	if err := j.Print(a.Lines, func(o *jsonout.Object) { j.AnswerMembers(o, a.Answer()) }); err != nil || a.Accepted() {
		return err
	}
	return errRejected
}
