package parsertest

import (
	"context"
	"strings"
	"testing"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
)

// ReadNetworkText reads a network, and its requests unless they are empty.
func ReadNetworkText(links, requests string, options parser.NetworkOptions) (*model.Network, []string, error) {
	f, warnings, err := parser.ReadNetwork(context.Background(), strings.NewReader(links), "net", options)
	if err != nil {
		return nil, nil, err
	}
	if requests != "" {
		more, err := f.ReadRequests(context.Background(), strings.NewReader(requests), "req")
		if err != nil {
			return nil, nil, err
		}
		warnings = append(warnings, more...)
	}
	return f.Network, warnings, nil
}

// Coast returns the network that the samples of that name hold.
func Coast() *model.Network {
	return &model.Network{
		Nodes: []model.Node{
			{Name: "Århus", X: 10.2, Y: 56.2, Placed: true}, {Name: "Bergen", X: 5.3, Y: 60.4, Placed: true},
			{Name: "Cork", X: -8.5, Y: 51.9, Placed: true}, {Name: "Den Haag", X: 4.3, Y: 52.1, Placed: true},
		},
		Links: []model.Link{
			{Source: 0, Target: 1, Capacity: 1200.5}, {Source: 1, Target: 2, Capacity: 10}, {Source: 2, Target: 0, Capacity: 2.25},
			{Source: 1, Target: 3, Capacity: 12000}, {Source: 2, Target: 1, Capacity: 10},
		},
		Requests: []model.Request{
			{Source: 0, Target: 3, Demand: 1100.5, Weight: 1100.5}, {Source: 2, Target: 1, Demand: 8, Weight: 8},
			{Source: 2, Target: 1, Demand: 8, Weight: 8}, {Source: 3, Target: 2, Demand: 2.25, Weight: 2.25},
		},
	}
}

// ReadLinksText reads a network with no options and no file of requests.
func ReadLinksText(text string) (*model.Network, []string, error) {
	return ReadNetworkText(text, "", parser.NetworkOptions{})
}

// NetworkSample returns the text of a file in testdata/networks.
func NetworkSample(t testing.TB, name string) string {
	t.Helper()
	return FileText(t, testdata(), "networks", name)
}
