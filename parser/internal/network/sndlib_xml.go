package network

import (
	"cmp"
	"encoding/xml"
	"slices"
	"strings"

	"github.com/packip/packip/parser/internal/document"
)

// sndlibXMLReader reads SNDlib's XML format, and takes from it what [sndlibReader] does.
type sndlibXMLReader struct {
	*builder
	*document.XML
	unapplied
}

// readSNDlibXML reads on from the opening tag of the root.
func (r *builder) readSNDlibXML(x *document.XML) error {
	s, known := &sndlibXMLReader{builder: r, XML: x}, false
	err := s.Children(func(tag xml.StartElement) error {
		switch name := tag.Name.Local; {
		case name == "demands":
			known = true
			return s.Each(s.demand, "demand")
		case name == "networkStructure" && !s.demandsOnly:
			known = true
			return s.Children(s.structure)
		}
		return s.Skip(tag)
	})
	if err == nil && !known {
		return r.Errorf(0, "the element network has neither SNDlib's networkStructure nor its demands; %s", knownFormats)
	}
	r.warnOfSNDlib(s.unapplied)
	return err
}

func (s *sndlibXMLReader) structure(tag xml.StartElement) error {
	switch tag.Name.Local {
	case "nodes":
		north := 1.0
		if document.Attribute(tag, "coordinatesType") == "pixel" {
			north = -1
		}
		return s.Each(func(tag xml.StartElement) error { return s.node(tag, north) }, "node")
	case "links":
		return s.Each(s.link, "link")
	}
	return s.Skip(tag)
}

// fields reads the open element, and returns the texts of the descendants that
// the paths name. A text is empty if there is no such element.
func (s *sndlibXMLReader) fields(paths ...string) ([]string, error) {
	texts := make([]string, len(paths))
	var under func(parent string) document.XMLVisitor
	under = func(parent string) document.XMLVisitor {
		return func(tag xml.StartElement) error {
			path := parent + tag.Name.Local
			if !slices.ContainsFunc(paths, func(wanted string) bool { return strings.HasPrefix(wanted, path) }) {
				s.listsPaths = s.listsPaths || path == "admissiblePaths"
				return s.Skip(tag)
			}
			text, err := s.Content(under(path + "/"))
			if k := slices.Index(paths, path); k >= 0 && err == nil {
				if texts[k] != "" {
					return s.Errorf(s.Line(), "the element %s is given twice", path)
				}
				texts[k] = strings.TrimSpace(text)
			}
			return err
		}
	}
	return texts, s.Children(under(""))
}

func (s *sndlibXMLReader) node(tag xml.StartElement, north float64) error {
	line := s.Line()
	position, err := s.fields("coordinates/x", "coordinates/y")
	if err != nil {
		return err
	}
	v, err := s.declareNode(document.Attribute(tag, "id"), line)
	if err == nil {
		s.place(v, position[0], position[1], north, line)
	}
	return err
}

// pair reads a link or a demand, and returns its ends and the further fields.
func (s *sndlibXMLReader) pair(what string, line int, paths ...string) (ends [2]int, texts []string, err error) {
	if texts, err = s.fields(append([]string{"source", "target"}, paths...)...); err != nil {
		return ends, nil, err
	}
	if texts[0] == "" || texts[1] == "" {
		return ends, nil, s.Errorf(line, "the %s lacks its source or its target", what)
	}
	ends, err = s.findEnds(texts[0], texts[1], line)
	return ends, texts[2:], err
}

func (s *sndlibXMLReader) link(xml.StartElement) error {
	line := s.Line()
	ends, capacity, err := s.pair("link", line, "preInstalledModule/capacity")
	if err != nil {
		return err
	}
	return s.addLink(ends, cmp.Or(capacity[0], "0"), line)
}

func (s *sndlibXMLReader) demand(xml.StartElement) error {
	line := s.Line()
	ends, texts, err := s.pair("demand", line, "demandValue", "maxPathLength")
	if err != nil {
		return err
	}
	value, pathLength := texts[0], texts[1]
	if value == "" {
		return s.Errorf(line, "the demand has no demandValue")
	}
	if pathLength != "" && !strings.EqualFold(pathLength, "UNLIMITED") {
		s.hopLimits++
	}
	return s.addRequest(ends, value, "", line)
}
