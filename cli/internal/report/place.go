package report

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"github.com/packip/packip/model"
)

// point is a place in the plane.
type point = complex128

func length(p point) float64 { return math.Sqrt(real(p)*real(p) + imag(p)*imag(p)) }

func scaled(p point, factor float64) point { return complex(real(p)*factor, imag(p)*factor) }

// bounds returns two corners of the box around places, of which there must be one.
func bounds(places []point) (low, high point) {
	low, high = places[0], places[0]
	for _, p := range places {
		low = complex(min(real(low), real(p)), min(imag(low), imag(p)))
		high = complex(max(real(high), real(p)), max(imag(high), imag(p)))
	}
	return low, high
}

// spiral returns the k-th of a sequence of unit steps that never repeat a direction.
func spiral(k int) point { return cmplx.Rect(1, 2*math.Pi*math.Phi*float64(k)) }

// graph lists each node's neighbours, whatever the direction of the links.
type graph [][]int32

func newGraph(n *model.Network) graph {
	g := make(graph, len(n.Nodes))
	for _, link := range n.Links {
		g[link.Source] = append(g[link.Source], int32(link.Target))
		g[link.Target] = append(g[link.Target], int32(link.Source))
	}
	return g
}

// spread extends queue by breadth-first search. It calls reach for each link out
// of a node in the queue, and takes in the far end if reach says that it is new.
func (g graph) spread(queue []int32, reach func(from, to int32) bool) []int32 {
	for k := 0; k < len(queue); k++ {
		for _, to := range g[queue[k]] {
			if reach(queue[k], to) {
				queue = append(queue, to)
			}
		}
	}
	return queue
}

// place returns where to draw each node, and whether that is where the network says.
func place(n *model.Network) (places []point, given bool) {
	g := newGraph(n)
	if places := byCoordinates(n, g); places != nil {
		return places, true
	}
	return byDistances(g), false
}

// byCoordinates takes the nodes' own places, and puts a node that has none beside
// a neighbour, or else below the rest. It returns nil unless most have one.
func byCoordinates(n *model.Network, g graph) []point {
	places, placed := make([]point, len(g)), make([]bool, len(g))
	var queue []int32
	var known []point
	for v, node := range n.Nodes {
		if node.Placed && math.Abs(node.X) < 1e100 && math.Abs(node.Y) < 1e100 {
			places[v], placed[v] = complex(node.X, node.Y), true
			queue, known = append(queue, int32(v)), append(known, places[v])
		}
	}
	if 2*len(known) <= len(g) {
		return nil
	}
	low, high := bounds(known)
	if low == high {
		return nil
	}
	step := cmplx.Abs(high-low) / 25
	g.spread(queue, func(from, to int32) bool {
		if placed[to] {
			return false
		}
		places[to], placed[to] = places[from]+scaled(spiral(int(to)), step), true
		return true
	})
	for v := range places {
		if !placed[v] {
			places[v] = low + complex(real(high-low)*float64(v)/float64(len(g)), -2*step)
		}
	}
	return places
}

// byDistances lays out each component on its own, and sets them in rows from the
// largest to the smallest.
func byDistances(g graph) []point {
	type box struct {
		nodes  []int32
		places []point
		size   point
	}
	var boxes []box
	area, widest := 0.0, 0.0
	effort := newEffort(g)
	local := make([]int32, len(g))
	for _, nodes := range g.components() {
		places := effort.layOut(g.induced(nodes, local))
		low, high := bounds(places)
		// A component's area grows with its nodes, and a margin of 1 surrounds it.
		scale := 1.5 * math.Sqrt(float64(len(nodes)-1)) / max(length(high-low), 1e-9)
		for k := range places {
			places[k] = scaled(places[k]-low, scale)
		}
		size := scaled(high-low, scale) + 1 + 1i
		boxes, area, widest = append(boxes, box{nodes, places, size}), area+real(size)*imag(size), max(widest, real(size))
	}
	slices.SortStableFunc(boxes, func(a, b box) int { return cmp.Compare(imag(b.size), imag(a.size)) })
	width := max(widest, math.Sqrt(area*viewWidth/viewHeight))
	all := make([]point, len(g))
	var x, y float64
	for k, b := range boxes {
		if k == 0 || x+real(b.size) > width {
			x, y = 0, y-imag(b.size)
		}
		for i, v := range b.nodes {
			all[v] = complex(x, y) + b.places[i]
		}
		x += real(b.size)
	}
	return all
}

func (g graph) components() (components [][]int32) {
	seen := make([]bool, len(g))
	reach := func(_, to int32) (fresh bool) {
		fresh, seen[to] = !seen[to], true
		return fresh
	}
	for v := range int32(len(g)) {
		if reach(v, v) {
			components = append(components, g.spread([]int32{v}, reach))
		}
	}
	return components
}

// induced returns a component as a graph of its own, and uses up its part of g.
// The scratch slice has an element for each node of g.
func (g graph) induced(nodes, scratch []int32) graph {
	for k, v := range nodes {
		scratch[v] = int32(k)
	}
	sub := make(graph, len(nodes))
	for k, v := range nodes {
		sub[k] = g[v]
		for e, to := range sub[k] {
			sub[k][e] = scratch[to]
		}
	}
	return sub
}
