package search

import (
	"slices"

	"github.com/packip/packip/model"
)

// copiesThatFit returns how many copies of column j, up to most, the room holds.
func copiesThatFit(p *model.Packing, room []int64, j int32, most int64) int64 {
	rows, values := p.Columns.Line(int(j))
	for e, i := range rows {
		if room[i] < values[e] {
			return 0
		}
		if room[i] < values[e]*most {
			most = room[i] / values[e]
		}
	}
	return most
}

// take takes count copies of column j out of the room, or gives them back if
// count is negative.
func take(p *model.Packing, room []int64, j int32, count int64) {
	rows, values := p.Columns.Line(int(j))
	for e, i := range rows {
		room[i] -= values[e] * count
	}
}

// roomLeft returns what each row has left under x.
func roomLeft(p *model.Packing, x []int64) []int64 {
	room := slices.Clone(p.Capacity)
	for j, count := range x {
		if count != 0 {
			take(p, room, int32(j), count)
		}
	}
	return room
}
