package parser_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/packip/packip/parser"
)

func ExampleReadNetwork() {
	const links = "From;To;Capacity\nOslo;Bergen;2,5\nOslo;Malmo;10\n"
	ctx := context.Background()
	file, _, err := parser.ReadNetwork(ctx, strings.NewReader(links), "links.csv", parser.NetworkOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n", file.Network.Links)

	_, err = file.ReadRequests(ctx, strings.NewReader("from,to\nBergen,Malmoe\n"), "requests.csv")
	fmt.Println(err)
	// Output:
	// [{Source:0 Target:1 Capacity:2.5} {Source:0 Target:2 Capacity:10}]
	// requests.csv:2: the network has no node "Malmoe"; the nearest name is "Malmo"
}
