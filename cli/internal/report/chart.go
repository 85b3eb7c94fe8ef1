package report

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/packip/packip/solvers"
)

// The plotting area, in the units of the chart's view box. page.html draws the axes around it.
const (
	plotWidth  = 440
	plotHeight = 220
)

// chart has the value and the bound as step lines over a logarithmic time axis.
type chart struct {
	Width, Height  int
	Value, Bound   series
	XTicks, YTicks []tick
}

// series is an SVG path, and the height at which it ends.
type series struct {
	Path string
	End  int
}

type tick struct {
	At    int
	Label string
}

// Progress charts a trace, whose clock began at start, until end. It returns nil
// if there is nothing to draw.
func Progress(trace []solvers.Point, start, end time.Duration) *Section {
	low, high, ok := window(trace)
	if !ok {
		return nil
	}
	logTime := func(d time.Duration) float64 { return math.Log10(max(d.Seconds(), 1e-3)) }
	last := max(logTime(end), logTime(start+trace[len(trace)-1].Elapsed)+0.05)
	first := min(logTime(start+trace[0].Elapsed)-0.1, last-0.6)
	x := func(log float64) int { return int(math.Round(plotWidth * (log - first) / (last - first))) }
	y := func(v float64) int { return int(math.Round(plotHeight * min(max((high-v)/(high-low), -1), 2))) }
	steps := func(value func(solvers.Point) float64) series {
		var points [][2]int
		for _, point := range trace {
			if v := value(point); finite(v) {
				points = append(points, [2]int{x(logTime(start + point.Elapsed)), y(v)})
			}
		}
		return stepLine(points)
	}
	c := &chart{
		Width: plotWidth, Height: plotHeight,
		Value: steps(func(p solvers.Point) float64 { return p.Objective }),
		Bound: steps(func(p solvers.Point) float64 { return p.Bound }),
	}
	for power := math.Floor(first); power <= last; power++ {
		for _, factor := range []float64{1, 2, 5} {
			if at := power + math.Log10(factor); at >= first && at <= last && (factor == 1 || last-first < 2.2) {
				c.XTicks = append(c.XTicks, tick{x(at), number(math.Pow(10, at)) + " s"})
			}
		}
	}
	step := roundStep((high - low) / 6)
	for k := range 7 {
		if v := (math.Ceil(low/step) + float64(k)) * step; v <= high {
			c.YTicks = append(c.YTicks, tick{y(v), number(v)})
		}
	}
	return &Section{Title: "Incumbent and bound over time", Chart: c}
}

// window returns the range of values to show. The first bounds and solutions can
// be so far off that they would flatten the rest, so it holds only those within
// three gaps, or a fifth of the value, of the last point.
func window(trace []solvers.Point) (low, high float64, ok bool) {
	extent := func(points []solvers.Point, from, to float64) (low, high float64) {
		low, high = math.Inf(1), math.Inf(-1)
		for _, point := range points {
			for _, v := range []float64{point.Objective, point.Bound} {
				if finite(v) && from <= v && v <= to {
					low, high = min(low, v), max(high, v)
				}
			}
		}
		return low, high
	}
	low, high = extent(trace[max(0, len(trace)-1):], math.Inf(-1), math.Inf(1))
	if low > high {
		return 0, 0, false
	}
	size := max(math.Abs(low), math.Abs(high))
	reach := max(3*(high-low), size/5)
	low, high = extent(trace, low-reach, high+reach)
	margin := max((high-low)/12, size*1e-4)
	if margin < 1e-300 {
		margin = 1
	}
	return low - margin, high + margin, true
}

// stepLine joins points, keeping the last in each unit of width, and runs on to the right edge.
func stepLine(points [][2]int) (line series) {
	var path strings.Builder
	for k, point := range points {
		switch {
		case k == 0:
			fmt.Fprintf(&path, "M%d %d", point[0], point[1])
		case point[1] == line.End, k+1 < len(points) && points[k+1][0] == point[0]:
			continue
		default:
			fmt.Fprintf(&path, "H%dV%d", point[0], point[1])
		}
		line.End = point[1]
	}
	if len(points) > 0 {
		line.Path = fmt.Sprintf("%sH%d", &path, plotWidth)
	}
	return line
}

// roundStep returns the least of 1, 2 or 5 times a power of ten that is at least step.
func roundStep(step float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(step)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= step {
			return factor * power
		}
	}
	return 10 * power
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
