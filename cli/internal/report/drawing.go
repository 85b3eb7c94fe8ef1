package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/packip/packip/model"
	"github.com/packip/packip/reductions"
)

// The most that a drawing holds.
const (
	drawnLinks    = 30_000 // the busiest
	separateLinks = 1500   // with a shape and a tooltip each; more share a shape by load
	markedNodes   = 1000   // with a dot and a tooltip each
	labelledNodes = 60
	labelLength   = 18
)

// The view box is at most this large, with a margin for labels. Coordinates are
// whole numbers, which keeps paths short.
const (
	viewWidth  = 2000
	viewHeight = 1400
	viewMargin = 110
)

// loadLabels name the classes of load, from idle to fullClass.
var loadLabels = []string{"idle", "under 25%", "25–50%", "50–75%", "over 75%", "full"}

const fullClass = 5

func loadClass(use reductions.LinkUse) int {
	switch {
	case use.Utilization >= 1-roundoff:
		return fullClass
	case use.Load > 0:
		return 1 + int(4*use.Utilization)
	}
	return 0
}

// drawing is a network as SVG, with the requests that can be picked out on it.
type drawing struct {
	Width, Height int
	// Stroke is the width of a link in pixels, and Radius that of a node in the view box.
	Stroke float64
	Radius int
	Legend []string
	Arrows bool
	// Shapes hold each drawn link as one subpath, the busiest last and so on top.
	Shapes []shape
	Dots   []dot
	Picker picker
}

type shape struct {
	Path, Title string
	Class       int
}

type dot struct {
	X, Y         int
	Title, Label string
}

// NetworkTime estimates, with room for a busy machine, how long the sections
// about n take to make and write.
func NetworkTime(n *model.Network) time.Duration {
	size, refined := len(n.Nodes)+len(n.Links), min(len(n.Nodes), stressNodes)
	return time.Duration(refined*refined+10*min(size, drawnLinks)+size+len(n.Requests)) * time.Microsecond
}

// Network draws n with its links coloured by load. It returns nil if n has no nodes.
func Network(n *model.Network, r *reductions.Result) *Section {
	if len(n.Nodes) == 0 {
		return nil
	}
	d := &drawing{Legend: loadLabels}
	places, given := place(n)
	d.fit(places)
	uses := r.Links
	if uses == nil {
		uses = make([]reductions.LinkUse, len(n.Links))
	}
	drawn := top(len(n.Links), drawnLinks, func(a, b int) int { return cmp.Compare(loadClass(uses[b]), loadClass(uses[a])) })
	slices.Reverse(drawn)
	d.addLinks(n, uses, drawn, places)
	d.addNodes(n, places)
	d.Arrows = n.Directed && len(drawn) <= separateLinks
	d.Picker = newPicker(n, r, drawn, places)

	notes := []string{fmt.Sprintf("Nodes: %s. Links: %s.", count(len(n.Nodes)), count(len(n.Links)))}
	if !given {
		notes = append(notes, "Nodes are placed by their distances in hops.")
	}
	if n.Directed && !d.Arrows {
		notes = append(notes, "Where links run both ways, each keeps to its right.")
	}
	if len(drawn) < len(n.Links) {
		notes = append(notes, fmt.Sprintf("Only the busiest %s links are drawn.", count(len(drawn))))
	}
	if listed := len(d.Picker.Requests); listed < len(n.Requests) {
		notes = append(notes, fmt.Sprintf("The list has %s of %s requests; --out saves every route.", count(listed), count(len(n.Requests))))
	}
	return &Section{Title: "Network", Note: strings.Join(notes, " "), Wide: true, Map: d}
}

// fit moves places to whole coordinates in the view box, north up, and sizes the box.
func (d *drawing) fit(places []point) {
	low, high := bounds(places)
	size := high - low
	scale := 1 / max(real(size)/(viewWidth-2*viewMargin), imag(size)/(viewHeight-2*viewMargin), 1e-300)
	d.Width, d.Height = viewWidth, max(int(scale*imag(size))+2*viewMargin, viewHeight/2)
	middle := (low + high) / 2
	for v, p := range places {
		places[v] = complex(math.Round(float64(d.Width)/2+scale*real(p-middle)), math.Round(float64(d.Height)/2-scale*imag(p-middle)))
	}
}

func (d *drawing) addLinks(n *model.Network, uses []reductions.LinkUse, drawn []int, places []point) {
	d.Stroke = math.Round(10*min(max(60/math.Sqrt(float64(len(drawn)+1)), 0.6), 4)) / 10
	ends := func(l int) [2]int {
		link := n.Links[l]
		if n.Directed {
			return [2]int{link.Source, link.Target}
		}
		return [2]int{min(link.Source, link.Target), max(link.Source, link.Target)}
	}
	total, seen := map[[2]int]int{}, map[[2]int]int{}
	for _, l := range drawn {
		total[ends(l)]++
	}
	var path []byte
	for k, l := range drawn {
		pair := ends(l)
		lane := float64(seen[pair]) - float64(total[pair]-1)/2
		if n.Directed && total[[2]int{pair[1], pair[0]}] > 0 {
			lane = float64(seen[pair]) + 0.5
		}
		seen[pair]++
		path = appendLink(path, places[pair[0]], places[pair[1]], lane/max(1, float64(total[pair])/4))
		use, class := uses[l], loadClass(uses[l])
		switch {
		case len(drawn) <= separateLinks:
			title := fmt.Sprintf("link %d: %s, load %s, %s in use", l+1, linkName(n, l), number(use.Load), share(use.Utilization))
			d.Shapes, path = append(d.Shapes, shape{string(path), title, class}), path[:0]
		case k+1 == len(drawn) || loadClass(uses[drawn[k+1]]) != class:
			d.Shapes, path = append(d.Shapes, shape{Path: string(path), Class: class}), path[:0]
		}
	}
}

// appendLink adds a subpath that is straight in lane 0, and else bends to the
// right by that many lanes, so that parallel links stay apart.
func appendLink(path []byte, from, to point, lane float64) []byte {
	const laneWidth = 44
	path = fmt.Appendf(path, "M%d %d", int(real(from)), int(imag(from)))
	step := to - from
	if lane == 0 || step == 0 {
		return fmt.Appendf(path, "l%d %d", int(real(step)), int(imag(step)))
	}
	control := step * complex(0.5, lane*min(0.3, laneWidth/length(step)))
	return fmt.Appendf(path, "q%d %d %d %d", int(real(control)), int(imag(control)), int(real(step)), int(imag(step)))
}

func (d *drawing) addNodes(n *model.Network, places []point) {
	d.Radius = int(min(max(120/math.Sqrt(float64(len(n.Nodes))), 4), 14))
	if len(n.Nodes) > markedNodes {
		return
	}
	for v, p := range places {
		node := dot{X: int(real(p)), Y: int(imag(p)), Title: nodeName(n, v)}
		if len(n.Nodes) <= labelledNodes {
			node.Label = clip(node.Title, labelLength)
		}
		d.Dots = append(d.Dots, node)
	}
}
