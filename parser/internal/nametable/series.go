package nametable

import "github.com/packip/packip/parser/internal/input"

// maxSerialDigits keeps a name's number within 32 bits.
const maxSerialDigits = 9

// series is a run of names that count up after a common stem, such as c1, c2, …
// or R0000001, R0000002, …, and whose indices count up too. Programs mostly name
// rows and columns so. Finding such a name is arithmetic, where a table of
// 40,000 would miss the cache. The zero value is empty.
type series struct {
	stem            string
	width           int // the digits in the first name; later ones with more have no leading 0
	first, count    int // of the numbers
	Index, position int // of the first name, the latter in its table
}

// start makes s the series that holds only this name, or none if it has no number.
func (s *series) start(name string, index, position int) {
	*s = series{Index: index, position: position}
	for power := 1; s.width < min(len(name), maxSerialDigits) && input.IsDigit(name[len(name)-1-s.width]); power *= 10 {
		s.width++
		s.first, s.count = s.first+power*int(name[len(name)-s.width]-'0'), 1
	}
	s.stem = name[:len(name)-s.width]
}

// Scan reads a stem and digits from text[at] on. It returns how far that name
// is from the first, and its end. The distance is negative for other names.
func (s *series) Scan(text []byte, at int) (distance, end int) {
	for k := range len(s.stem) {
		if at >= len(text) || text[at] != s.stem[k] {
			return -1, at
		}
		at++
	}
	number, end := input.LeadingDigits(text, at)
	if digits := end - at; digits != s.width && (digits < s.width || digits > maxSerialDigits || text[at] == '0') {
		return -1, end
	}
	return int(number) - s.first, end
}

// extend adds the name if it is the next, and reports whether it is.
func (s *series) extend(name []byte, index, position int) bool {
	if s.count == 0 || index != s.Index+s.count || position != s.position+s.count {
		return false
	}
	if distance, end := s.Scan(name, 0); distance != s.count || end != len(name) {
		return false
	}
	s.count++
	return true
}

func (s *series) Holds(distance int) bool { return uint(distance) < uint(s.count) }

func (s *series) find(name []byte) (index int, found bool) {
	distance, end := s.Scan(name, 0)
	return s.Index + distance, s.Holds(distance) && end == len(name)
}
