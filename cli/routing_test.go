//go:build unix

package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestKilledRouteLeavesItsIncumbent(t *testing.T) {
	t.Parallel()
	const side = 14
	var links, requests strings.Builder
	for v := range side * side {
		if v%side > 0 {
			fmt.Fprintln(&links, v-1, ",", v)
		}
		if v >= side {
			fmt.Fprintln(&links, v-side, ",", v)
		}
		fmt.Fprintln(&requests, v, ",", (37*v+v*v/3+90)%(side*side))
	}
	folder := t.TempDir()
	network := []string{filepath.Join(folder, "links.csv"), filepath.Join(folder, "requests.csv")}
	for k, rows := range []string{links.String(), requests.String()} {
		if err := os.WriteFile(network[k], []byte("source,target\n"+rows), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for _, name := range []string{"best.json", "best.csv"} {
		out := filepath.Join(folder, name)
		killOnceSaved(t, out, "route", network[0], network[1], "--disjoint", "vertices")
		code, stdout, stderr := runPackip(t, "check", network[0], network[1], out)
		if code != exitAnswer || !strings.Contains(stdout, "--disjoint vertices") || strings.Contains(stdout, " 0 of ") {
			t.Errorf("check of %s exits %d: %s%s", name, code, stdout, stderr)
		}
	}
}
