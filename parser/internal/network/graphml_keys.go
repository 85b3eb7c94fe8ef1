package network

import (
	"cmp"
	"strings"
)

// graphMLKey is what a <key> element declares.
type graphMLKey struct{ name, byDefault string }

// graphMLKeys say what the <data> of nodes and of edges mean. Cytoscape declares
// the keys of edges for nodes, and other writers declare none. So a key that is
// not declared for an element means what it does for another, or else what its id says.
type graphMLKeys struct {
	nodes, edges *keyScope
	anywhere     map[string]graphMLKey
}

// keyScope holds the keys of one kind of element.
type keyScope struct {
	attributes    map[string]attribute
	own, anywhere map[string]graphMLKey // by id
	defaults      element
	// undeclared is the first key in use whose meaning nothing tells.
	undeclared string
}

func newGraphMLKeys() graphMLKeys {
	anywhere := map[string]graphMLKey{}
	return graphMLKeys{
		nodes:    &keyScope{attributes: nodeAttributes, own: map[string]graphMLKey{}, anywhere: anywhere},
		edges:    &keyScope{attributes: edgeAttributes, own: map[string]graphMLKey{}, anywhere: anywhere},
		anywhere: anywhere,
	}
}

// declare enters a key for the elements that kind names.
func (k graphMLKeys) declare(id, kind string, key graphMLKey) {
	k.anywhere[id] = key
	if kind == "node" || kind == "all" {
		k.nodes.adopt(id, key)
	}
	if kind == "edge" || kind == "all" {
		k.edges.adopt(id, key)
	}
}

func (s *keyScope) adopt(id string, key graphMLKey) {
	s.own[id] = key
	if a, ok := s.attributes[key.name]; ok {
		s.defaults.set(a, key.byDefault)
	}
	if s.undeclared == id {
		s.undeclared = ""
	}
}

// use returns the attribute that data with this key gives, if packip reads it.
func (s *keyScope) use(id string) (attribute, bool) {
	key, declared := s.own[id]
	if !declared {
		if key, declared = s.anywhere[id]; declared {
			s.adopt(id, key)
		} else {
			key.name = strings.ToLower(id)
		}
	}
	a, ok := s.attributes[key.name]
	if !ok && !declared {
		s.undeclared = cmp.Or(s.undeclared, id)
	}
	return a, ok
}

func (s *keyScope) applyDefaults(elements []element) {
	for k := range elements {
		for _, value := range s.defaults.values {
			elements[k].set(value.attribute, value.text)
		}
	}
}
