package presolve

import "github.com/packip/packip/model"

// Components calls visit with each connected group of the columns that are not
// yet marked as reached, and marks them. Only rows that link accepts connect
// their columns. The slice given to visit is reused.
func Components(p *model.Packing, reached []bool, link func(row int32) bool, visit func(columns []int32)) {
	crossed := make([]bool, len(p.Capacity))
	var group []int32
	for first := range reached {
		if reached[first] {
			continue
		}
		reached[first], group = true, append(group[:0], int32(first))
		for next := 0; next < len(group); next++ {
			rows, _ := p.Columns.Line(int(group[next]))
			for _, i := range rows {
				if crossed[i] || !link(i) {
					continue
				}
				crossed[i] = true
				columns, _ := p.Rows.Line(int(i))
				for _, j := range columns {
					if !reached[j] {
						reached[j], group = true, append(group, j)
					}
				}
			}
		}
		visit(group)
	}
}
