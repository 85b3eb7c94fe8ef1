// Package label names things in messages.
package label

import "strconv"

// Of returns name, or "#" and the index for a thing that has none.
func Of(name string, index int) string {
	if name == "" {
		return "#" + strconv.Itoa(index)
	}
	return name
}
