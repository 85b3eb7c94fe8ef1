package network

import (
	"slices"
	"strconv"
	"strings"

	"github.com/packip/packip/parser/internal/document"
)

// sndlibReader reads the native format of SNDlib (Orlowski, Pióro, Tomaszewski
// and Wessäly), which has an entry a line in sections such as "NODES ( ... )".
// A link's capacity is its pre-installed one: the modules on sale, and all
// costs, belong to network design and are not read.
type sndlibReader struct {
	*builder
	line int
	// section is the open section, which began on the line opened and has depth
	// brackets open.
	section       string
	opened, depth int
	seen          []string
	unapplied
}

var sndlibSections = []string{"META", "NODES", "LINKS", "DEMANDS", "ADMISSIBLE_PATHS"}

// maxSNDlibLine bounds the bytes in a line, and so the memory for its words.
const maxSNDlibLine = 1 << 20

var spaceBrackets = strings.NewReplacer("(", " ( ", ")", " ) ")

func (r *builder) readSNDlib(text string) error {
	s := &sndlibReader{builder: r}
	for line := range strings.Lines(text) {
		s.line++
		if err := s.Tick(); err != nil {
			return err
		}
		if len(line) > maxSNDlibLine {
			return s.Errorf(s.line, "the line is longer than %d bytes, which is the limit", maxSNDlibLine)
		}
		if err := s.entry(sndlibWords(line)); err != nil {
			return err
		}
	}
	return s.finish()
}

// sndlibWords splits a line into words and brackets, up to its comment.
func sndlibWords(line string) []string {
	words := strings.Fields(spaceBrackets.Replace(line))
	if i := slices.IndexFunc(words, func(word string) bool { return word[0] == '#' }); i >= 0 {
		return words[:i]
	}
	return words
}

func (s *sndlibReader) entry(words []string) error {
	switch {
	case len(words) == 0:
		return nil
	case s.section == "":
		return s.open(words)
	case s.depth == 1 && len(words) == 1 && words[0] == ")":
		s.section = ""
	case s.section == "ADMISSIBLE_PATHS":
		entry := strings.Join(words, "")
		s.depth += strings.Count(entry, "(") - strings.Count(entry, ")")
		s.listsPaths = true
	case s.section == "DEMANDS":
		return s.demand(words)
	case s.section == "NODES" && !s.demandsOnly:
		return s.node(words)
	case s.section == "LINKS" && !s.demandsOnly:
		return s.link(words)
	}
	return nil
}

func (s *sndlibReader) open(words []string) error {
	name, rest := strings.ToUpper(words[0]), strings.Join(words[1:], "")
	switch {
	case name == "?SNDLIB" && strings.Contains(rest, "type:") && !strings.Contains(rest, "type:network"):
		return s.expected("an SNDlib file of type network", words)
	case name == "?SNDLIB":
		return nil
	case !slices.Contains(sndlibSections, name) || rest != "(" && rest != "()":
		return s.expected("a section such as NODES (, LINKS ( or DEMANDS (", words)
	case slices.Contains(s.seen, name):
		return s.Errorf(s.line, "there is a second %s section", name)
	}
	s.seen = append(s.seen, name)
	if rest == "(" {
		s.section, s.opened, s.depth = name, s.line, 1
	}
	return nil
}

func (s *sndlibReader) expected(what string, words []string) error {
	return s.Errorf(s.line, "expected %s, found %s", what, document.Quote(strings.Join(words, " ")))
}

func (s *sndlibReader) node(words []string) error {
	placed := hasPair(words) && len(words) == 5
	if !placed && len(words) != 1 {
		return s.expected("a node as NAME or NAME ( LONGITUDE LATITUDE )", words)
	}
	v, err := s.declareNode(words[0], s.line)
	if err == nil && placed {
		s.place(v, strings.TrimSuffix(words[2], ","), words[3], 1, s.line)
	}
	return err
}

// hasPair reports whether words begin with a name and two words in brackets.
func hasPair(words []string) bool { return len(words) >= 5 && words[1] == "(" && words[4] == ")" }

func (s *sndlibReader) link(words []string) error {
	if !hasPair(words) || len(words) < 11 || words[9] != "(" || slices.Index(words[5:], ")") != len(words)-6 {
		return s.expected("a link as NAME ( SOURCE TARGET ) CAPACITY, three costs and ( MODULES )", words)
	}
	ends, err := s.findEnds(words[2], words[3], s.line)
	if err != nil {
		return err
	}
	return s.addLink(ends, words[5], s.line)
}

func (s *sndlibReader) demand(words []string) error {
	if !hasPair(words) || len(words) != 8 {
		return s.expected("a demand as NAME ( SOURCE TARGET ) UNIT VALUE MAX_PATH_LENGTH", words)
	}
	if !strings.EqualFold(words[7], "UNLIMITED") {
		if _, err := strconv.ParseFloat(words[7], 64); err != nil {
			return s.expected("a path length or UNLIMITED", words[7:])
		}
		s.hopLimits++
	}
	ends, err := s.findEnds(words[2], words[3], s.line)
	if err != nil {
		return err
	}
	return s.addRequest(ends, words[6], "", s.line)
}

func (s *sndlibReader) finish() error {
	if s.section != "" {
		return s.Errorf(s.line, "the file ends inside the %s section of line %d; it may be truncated", s.section, s.opened)
	}
	s.warnOfSNDlib(s.unapplied)
	return nil
}

// unapplied records the rules of an SNDlib file that packip does not apply.
type unapplied struct {
	hopLimits  int // demands with a maximum path length
	listsPaths bool
}

// warnOfSNDlib tells of where a file in either of SNDlib's formats is not the problem that it seems.
func (r *builder) warnOfSNDlib(u unapplied) {
	if u.hopLimits > 0 {
		r.Warnf(0, "the path lengths that %d of the demands give are not applied; --max-hops sets one for all", u.hopLimits)
	}
	if u.listsPaths {
		r.Warnf(0, "the admissible paths are not applied: a request may take any path")
	}
	if r.demandsOnly {
		return
	}
	closed, links := 0, r.network.Links
	for _, link := range links {
		if link.Capacity == 0 {
			closed++
		}
	}
	if closed > 0 && closed < len(links) {
		r.Warnf(0, "%d of the %d links have no pre-installed capacity, and carry nothing; %s", closed, len(links), capacityHint)
	}
}
