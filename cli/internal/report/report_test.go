package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
	"github.com/packip/packip/reductions"
	"github.com/packip/packip/solvers"
)

func render(t testing.TB, sections ...*Section) string {
	t.Helper()
	var page strings.Builder
	if err := (Page{Command: "test", Subject: "subject", Sections: sections}).Write(&page); err != nil {
		t.Fatal(err)
	}
	for _, fault := range []string{"NaN", "Inf", "ZgotmplZ", "%!", "9223372036854775"} {
		if at := strings.Index(page.String(), fault); at >= 0 {
			t.Errorf("the page has %s: %s", fault, page.String()[max(0, at-60):at+len(fault)])
		}
	}
	return page.String()
}

func renderRouting(t testing.TB, n *model.Network, r *reductions.Result) string {
	t.Helper()
	return render(t, Network(n, r), Bottlenecks(n, r), LeftOut(n, r))
}

// grid returns a square mesh without coordinates, and requests that go along a
// row and then a column, in three rounds. Every tenth request is left out.
func grid(side, requests int) (*model.Network, *reductions.Result) {
	n, r := &model.Network{}, &reductions.Result{}
	for v := range side * side {
		n.AddNode(fmt.Sprint("node", v))
	}
	links := map[[2]int]int{}
	for v := range side * side {
		for _, to := range []int{v + 1, v + side} {
			if to < side*side && (to == v+side || to%side != 0) {
				links[[2]int{v, to}] = len(n.Links)
				n.Links = append(n.Links, model.Link{Source: v, Target: to, Capacity: float64(1 + requests/side/3)})
			}
		}
	}
	r.Links = make([]reductions.LinkUse, len(n.Links))
	random := rng.New(1, 0)
	for k := range requests {
		from, to := random.IntN(side*side), random.IntN(side*side)
		n.Requests = append(n.Requests, model.Request{Source: from, Target: to, Demand: 1, Weight: float64(k % 7)})
		if k%10 == 9 {
			r.LeftOut = append(r.LeftOut, reductions.LeftOut{Request: k, Reason: reductions.NoRoom})
			continue
		}
		route := model.Route{Request: k, Round: 1 + k%3}
		for v := from; v != to; {
			next := v + cmp.Or(cmp.Compare(to%side, v%side), side*cmp.Compare(to, v))
			l := links[[2]int{min(v, next), max(v, next)}]
			r.Links[l].Load++
			r.Links[l].Utilization = min(1, r.Links[l].Load/n.Links[l].Capacity)
			route.Links, v = append(route.Links, l), next
		}
		r.Routes = append(r.Routes, route)
	}
	return n, r
}

func texts(row []cell) (all []string) {
	for _, c := range row {
		all = append(all, c.Text)
	}
	return all
}

func TestNumber(t *testing.T) {
	for v, want := range map[float64]string{
		0: "0", 1200: "1,200", -1234567.8: "−1,234,568", 0.1 + 0.2: "0.3", 999.99999: "1,000",
		12.5: "12.5", 1e-7: "1e-07", 123456789012: "123,456,789,012", math.Inf(1): "no limit",
	} {
		if got := number(v); got != want {
			t.Errorf("number(%v) is %q, want %q", v, got, want)
		}
	}
	if got := share(0.99999); got != "99.9%" {
		t.Errorf("a share short of 1 reads %s", got)
	}
}

func TestTopAgreesWithSorting(t *testing.T) {
	random := rng.New(1, 0)
	for n := range 100 {
		keys, sorted := make([]int, n), make([]int, n)
		for k := range keys {
			keys[k], sorted[k] = random.IntN(20), k
		}
		compare := func(a, b int) int { return keys[a] - keys[b] }
		slices.SortStableFunc(sorted, compare)
		if got := top(n, 7, compare); !slices.Equal(got, sorted[:min(n, 7)]) {
			t.Fatalf("the top of %v is %v", keys, got)
		}
	}
}

func TestTightestRows(t *testing.T) {
	p := &model.Program{}
	loose, cheap, dear := p.AddRow("loose", 8), p.AddRow("cheap", 2), p.AddRow("dear", 0.6)
	p.Rows = append(p.Rows, model.Row{Name: "cover", Lower: 1, Upper: math.Inf(1)})
	p.AddColumn("x", 1, 2, model.Entry{Row: loose, Value: 1}, model.Entry{Row: cheap, Value: 1}, model.Entry{Row: dear, Value: 0.3}, model.Entry{Row: 3, Value: 1})
	section := TightestRows(p, []float64{2}, []float64{9, 1, 2, 0})
	for k, want := range [][]string{
		{"dear", "100%", "0.6", "≤ 0.6", "2"}, {"cheap", "100%", "2", "≤ 2", "1"}, {"cover", "50%", "2", "≥ 1", "0"}, {"loose", "25%", "2", "≤ 8", "9"},
	} {
		if got := texts(section.Table.Rows[k]); !slices.Equal(got, want) {
			t.Errorf("row %d is %q, want %q", k, got, want)
		}
	}
}

func TestAFarBoundLeavesTheChartToTheRest(t *testing.T) {
	low, high, _ := window([]solvers.Point{{Objective: 95, Bound: 5000}, {Objective: 100, Bound: 101}})
	if low < 90 || low > 95 || high < 101 || high > 105 {
		t.Errorf("the chart runs from %v to %v", low, high)
	}
}

func TestChartOfAnyTrace(t *testing.T) {
	none := math.NaN()
	long := make([]solvers.Point, 100_000)
	for k := range long {
		long[k] = solvers.Point{Elapsed: time.Duration(k) * 10 * time.Microsecond, Objective: float64(k), Bound: 1e12 / float64(k+1)}
	}
	for name, trace := range map[string][]solvers.Point{
		"zero":       {{}},
		"closed":     {{Objective: -1e100, Bound: -1e100}},
		"bound only": {{Objective: none, Bound: math.Inf(1)}, {Objective: none, Bound: 5}},
		"long":       long,
	} {
		section := Progress(trace, 0, time.Second)
		if size := len(render(t, section)); size > 20_000 {
			t.Errorf("%s: the page has %d bytes", name, size)
		}
		if c := section.Chart; c.Bound.Path == "" || c.Bound.End <= 0 || c.Bound.End >= plotHeight || len(c.YTicks) < 2 || len(c.XTicks) < 2 {
			t.Errorf("%s: %+v", name, c)
		}
	}
	if Progress(nil, 0, 0) != nil || Progress([]solvers.Point{{Objective: none, Bound: none}}, 0, 0) != nil {
		t.Error("a trace without values has a chart")
	}
}

func TestLargeNetworkMakesASmallPage(t *testing.T) {
	n, r := grid(100, 20_000)
	page := renderRouting(t, n, r)
	if len(page) > 1_200_000 || !strings.Contains(page, "of 20,000 requests; --out saves every route") {
		t.Errorf("the page has %d bytes, or does not say what it leaves out", len(page))
	}
}

func TestLayoutKeepsNeighboursNearAndNodesApart(t *testing.T) {
	for _, side := range []int{3, 12, 40} {
		n, _ := grid(side, 0)
		for k := range 5 { // more components
			n.AddLink(fmt.Sprint("a", k), fmt.Sprint("b", k), 1)
			n.AddNode(fmt.Sprint("alone", k))
		}
		places, given := place(n)
		shortest, longest := math.Inf(1), 0.0
		for _, link := range n.Links[:2*side*(side-1)] {
			span := length(places[link.Source] - places[link.Target])
			shortest, longest = min(shortest, span), max(longest, span)
		}
		if given || !(longest < 4*shortest) {
			t.Errorf("side %d: the mesh's links are from %v to %v long", side, shortest, longest)
		}
		for v, p := range places {
			if slices.ContainsFunc(places[:v], func(q point) bool { return length(p-q) < shortest/2 }) {
				t.Fatalf("side %d: node %d is on top of another", side, v)
			}
		}
	}
}

func TestCoordinatesAreKeptWithNorthUp(t *testing.T) {
	n := &model.Network{Nodes: []model.Node{
		{Name: "south-west", Placed: true}, {Name: "north", Y: 2, Placed: true}, {Name: "east", X: 1, Placed: true}, {Name: "unplaced"},
	}}
	n.AddLink("east", "unplaced", 1)
	dots := Network(n, &reductions.Result{}).Map.Dots
	if east, north := dots[2].X-dots[0].X, dots[0].Y-dots[1].Y; east <= 0 || math.Abs(float64(north-2*east)) > 2 || dots[1].X != dots[0].X {
		t.Errorf("%+v", dots)
	}
	if math.Hypot(float64(dots[3].X-dots[2].X), float64(dots[3].Y-dots[2].Y)) > 100 {
		t.Errorf("the unplaced node is far from its neighbour: %+v", dots)
	}
}

func TestAnyNetworkIsDrawnWithinTheView(t *testing.T) {
	for seed := range uint64(300) {
		random, n := rng.New(seed, 0), &model.Network{Directed: seed%2 == 0}
		coordinates := []float64{0, 0, 1, 1e-300, -1e99, math.NaN(), math.Inf(1)}
		for range 1 + random.IntN(9) {
			n.Nodes = append(n.Nodes, model.Node{X: coordinates[random.IntN(7)], Y: coordinates[random.IntN(4)], Placed: seed%3 == 0})
		}
		for range random.IntN(20) { // loops and parallel links among them
			n.Links = append(n.Links, model.Link{Source: random.IntN(len(n.Nodes)), Target: random.IntN(len(n.Nodes)), Capacity: math.Inf(1)})
		}
		r := &reductions.Result{Links: make([]reductions.LinkUse, len(n.Links))}
		renderRouting(t, n, r)
		d := Network(n, r).Map
		for _, node := range d.Dots {
			if node.X < 0 || node.X > d.Width || node.Y < 0 || node.Y > d.Height {
				t.Fatalf("seed %d: %+v is outside the view", seed, node)
			}
		}
	}
}

func BenchmarkNetwork(b *testing.B) {
	n, r := grid(100, 100_000)
	for b.Loop() {
		b.ReportMetric(float64(len(renderRouting(b, n, r))), "bytes")
	}
}
