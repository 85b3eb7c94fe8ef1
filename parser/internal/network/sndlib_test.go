package network_test

import (
	"strings"
	"testing"

	"github.com/packip/packip/parser"
)

func TestSNDlib(t *testing.T) {
	file := func(links, rest string) string { return "NODES (\n a\n b\n)\nLINKS (\n" + links + "\n)\n" + rest }
	const closed, open = " l ( a b ) 0.00 0 0 0 ( 40 1 )", " m ( a b ) 5 0 0 0 ( )"
	checkNetworkCases(t, []networkCase{
		{links: file(closed, ""), options: parser.NetworkOptions{Capacity: 40}, want: "a-b:40"},
		{links: file(open, "DEMANDS (\n d ( a b ) 1 3 UNLIMITED\n)"), requests: "from,to\nb,a", want: "a-b:5 b?a:1/1"},
		{links: file(closed+"\n"+open, ""), want: "a-b:0 a-b:5", warning: "1 of the 2 links have no pre-installed capacity"},
		{links: file(open, "DEMANDS (\n d ( a b ) 1 3 4\n)"), want: "a-b:5 a?b:3/3", warning: "--max-hops"},
		{links: file(open, "ADMISSIBLE_PATHS (\n d (\n p ( m )\n )\n)"), want: "a-b:5", warning: "admissible paths are not applied"},
		{links: file(closed, ""), err: "--capacity"},
		{links: file(" l ( a c ) 5 0 0 0 ( )", ""), err: `net:6: the network has no node "c"`},
		{links: file(" l ( a b ) 5,5 0 0 0 ( )", ""), err: `net:6: the capacity "5,5" is not a number`},
		{links: file(open+open, ""), err: "net:6: expected a link"},
		{links: file(open, "DEMANDS (\n d ( a b ) 1 3\n)"), err: "net:9: expected a demand"},
		{links: file(open, "DEMANDS (\n d ( a b ) 1 3 UNLIMITED\n"), err: "truncated"},
		{links: file(open, "LINKS (\n)"), err: "a second LINKS"},
		{links: file(open, "ROUTINGS (\n)"), err: "net:8: expected a section"},
		{links: "NODES (\n a\n a\n)", err: `net:3: there is a second node "a"`},
		{links: "?SNDlib native format; type: solution; version: 1.0", err: "of type network"},
	})
}

func TestSNDlibXML(t *testing.T) {
	file := func(links, demands string) string {
		return `<network xmlns="http://sndlib.zib.de/network"><networkStructure><nodes><node id="a"/><node id="b"/></nodes><links>` + "\n" +
			links + "</links></networkStructure>\n<demands>" + demands + "</demands></network>"
	}
	const ends = "<source>a</source><target>b</target>"
	const closed = "<link>" + ends + "<additionalModules><addModule><capacity>40</capacity></addModule></additionalModules></link>"
	const open = "<link>" + ends + "<preInstalledModule><capacity> 5 </capacity><cost>1</cost></preInstalledModule></link>"
	demand := func(rest string) string {
		return "<demand>" + ends + "<demandValue>3</demandValue>" + rest + "</demand>"
	}
	checkNetworkCases(t, []networkCase{
		{links: file(open, demand("<routingUnit>2</routingUnit>")), want: "a-b:5 a?b:3/3"},
		{links: file(closed, ""), options: parser.NetworkOptions{Capacity: 40}, want: "a-b:40"},
		{links: "from,to,cap\nb,a,9", requests: file("", demand("")), want: "b-a:9 a?b:3/3"},
		{links: file(closed+open, ""), want: "a-b:0 a-b:5", warning: "1 of the 2 links have no pre-installed capacity"},
		{links: file(open, demand("<maxPathLength>4</maxPathLength>")), want: "a-b:5 a?b:3/3", warning: "--max-hops"},
		{links: file(open, demand("<admissiblePaths><admissiblePath/></admissiblePaths>")), want: "a-b:5 a?b:3/3", warning: "admissible paths"},
		{links: file(closed, ""), err: "--capacity"},
		{links: file(strings.Replace(open, ">b<", ">c<", 1), ""), err: `net:2: the network has no node "c"`},
		{links: file("<link><source>a</source></link>", ""), err: "net:2: the link lacks"},
		{links: file(open, "<demand>"+ends+"</demand>"), err: "net:3: the demand has no demandValue"},
		{links: file(open, demand("<demandValue>4</demandValue>")), err: "net:3: the element demandValue is given twice"},
		{links: file(strings.Repeat("<a>", 1000), ""), err: "nested more than 100 deep"},
		{links: "<network><host/></network>", err: "neither SNDlib's"},
	})
}
