package job

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/solvers"
)

const (
	// DefaultTime limits a search for which no limit was given.
	DefaultTime = 10 * time.Second
	// forever stands for "--time inf", and still leaves room for arithmetic.
	forever = 100 * 24 * time.Hour
)

// commonFlags are the flags that Action and Job.Print read.
func commonFlags() []cli.Flag { return jobFlags(DefaultTime.String()) }

// UntimedFlags are the common flags of a command that by default has no time limit.
func UntimedFlags() []cli.Flag { return jobFlags("no limit") }

func jobFlags(defaultLimit string) []cli.Flag {
	return []cli.Flag{
		&cli.GenericFlag{
			Name: "time", Value: new(duration), DefaultText: defaultLimit,
			Usage: "stop `DURATION` after the process started: 2.5, 90s, 5m or inf",
		},
		&cli.BoolFlag{Name: "json", Usage: "print the result as one JSON object", DisableDefaultText: true},
		&cli.BoolFlag{Name: "quiet", Aliases: []string{"q"}, Usage: "show no progress", DisableDefaultText: true},
	}
}

// SearchFlags are the common flags and those that Job.Options reads. Give the
// default of --gap as the help should show it.
func SearchFlags(defaultGap string) []cli.Flag {
	return slices.Concat(commonFlags(), []cli.Flag{
		&cli.GenericFlag{
			Name: "gap", Value: new(fraction), DefaultText: defaultGap,
			Usage: "stop once the relative gap is at most `GAP`: 0.01 or 1%",
		},
		&cli.IntFlag{Name: "threads", Usage: "use `N` threads", DefaultText: "one per core"},
		&cli.Uint64Flag{Name: "seed", Usage: "use the random seed `N`"},
		&cli.GenericFlag{
			Name: "work", Value: new(Count), DefaultText: "no limit",
			Usage: "stop after `N` units of work, for a run that repeats exactly; 1e9 is about a second",
		},
		&cli.StringFlag{Name: "lp", Value: string(solvers.LPAuto), Usage: "solve the LP relaxation by `METHOD`: auto, builtin (first-order), simplex or lpsolve"},
	})
}

// StopFlags are the further stopping rules of a search for integer solutions,
// which Job.Options reads, and its log.
func StopFlags() []cli.Flag {
	return []cli.Flag{
		&cli.Float64Flag{Name: "abs-gap", Usage: "stop once the objective is within `GAP` of the bound", DefaultText: "0"},
		&cli.Float64Flag{Name: "target", Usage: "stop at a solution whose objective is as good as `VALUE`", DefaultText: "none"},
		&cli.GenericFlag{Name: "stall", Value: new(duration), Usage: "stop after `DURATION` without a better solution", DefaultText: "no limit"},
		&cli.BoolFlag{Name: "log", Usage: "print a line on standard error for each new incumbent", DisableDefaultText: true},
	}
}

// FileFlag is a flag whose value is a path, called `FILE` in its usage.
func FileFlag(name, usage string) cli.Flag {
	return &cli.StringFlag{Name: name, Usage: usage, TakesFile: true}
}

// duration is a flag's span of time. A bare number is seconds.
type duration time.Duration

func (d *duration) String() string { return time.Duration(*d).String() }

func (d *duration) Set(text string) error {
	seconds, err := strconv.ParseFloat(text, 64)
	if span, spanErr := time.ParseDuration(text); spanErr == nil {
		seconds, err = span.Seconds(), nil
	}
	if err != nil || !(seconds > 0) {
		return errors.New("it must be a time above 0, such as 2.5, 90s, 5m or inf")
	}
	*d = duration(math.Ceil(min(seconds, forever.Seconds()) * float64(time.Second)))
	return nil
}

// fraction is a flag's share of a whole, which may be written as a percentage.
type fraction struct {
	value   float64
	percent bool
}

func (f *fraction) String() string { return strconv.FormatFloat(f.value, 'g', -1, 64) }

func (f *fraction) Set(text string) error {
	number, percent := strings.CutSuffix(text, "%")
	value, err := strconv.ParseFloat(number, 64)
	if err != nil {
		return errors.New("it must be a fraction or a percentage, such as 0.01 or 1%")
	}
	if percent {
		value /= 100
	}
	*f = fraction{value, percent}
	return nil
}

// Count is a flag's large whole number, which may be written as 5e9 or 5G.
type Count int64

func (n *Count) String() string { return strconv.FormatInt(int64(*n), 10) }

// Set reads the count from a flag's text.
func (n *Count) Set(text string) error {
	powers := strings.NewReplacer("K", "e3", "M", "e6", "G", "e9", "T", "e12")
	value, err := strconv.ParseFloat(powers.Replace(strings.ToUpper(text)), 64)
	if err != nil || value < 1 || value >= math.MaxInt64 || value != math.Floor(value) {
		return errors.New("it must be a whole number from 1 to 9e18, such as 5000, 5e9 or 5G")
	}
	*n = Count(value)
	return nil
}

// countOf returns the value of a count flag, or 0 if it was not given.
func countOf(c *cli.Context, name string) int64 {
	if n, ok := c.Generic(name).(*Count); ok {
		return int64(*n)
	}
	return 0
}
