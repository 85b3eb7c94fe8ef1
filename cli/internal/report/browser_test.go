package report

import (
	"context"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// userSteps uses the page as a person would, and logs what the browser then holds.
const userSteps = `<script>
const log = document.body.appendChild(document.createElement("pre"));
const say = (...words) => log.append(words.join(" ") + "\n");
const all = (selector) => [...document.querySelectorAll(selector)];
const act = (action) => { action(); window.dispatchEvent(new Event("hashchange")); };
say("from the address:", all("#routes path").length, "routes");
const colours = (selector) => all(selector).map((element) => element.style.color).join();
const keys = () => say("key:", document.querySelector("figcaption").innerText.includes("idle") ? "load" : "routes", all("#requests i").length);
keys();
say("the list has the routes' colours:", colours("#requests i") === colours("#routes path"));
act(() => { byId("round").value = ""; byId("round").dispatchEvent(new Event("change")); });
say("all rounds:", all("#routes path").length, "routes of", all("#requests button").length);
keys();
byId("search").value = "10";
byId("search").dispatchEvent(new Event("input"));
act(() => all("#requests button")[0].click());
say("searched:", byId("detail").textContent.includes("Request 10,"), byId("detail").textContent.includes("left out"));
act(() => choose({ request: 1 }));
const [route, [from, to]] = [all("#routes path")[0], all("#ends circle")];
const touches = (end) => route.isPointInStroke(new DOMPoint(end.cx.baseVal.value, end.cy.baseVal.value));
say("the route joins its ends:", touches(from) && touches(to));
byId("zoom-in").click();
say("zoomed to", map.viewBox.baseVal.width);
say("markup from names:", all("em").length, "and loads:", performance.getEntriesByType("resource").length);
say("names as text:", all("#nodes title")[0].textContent === '<em>"R&D"</em></script' + '>0');
</script>`

func TestPageInChromium(t *testing.T) {
	chromium, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not on the PATH")
	}
	n, r := grid(5, 30)
	for v := range n.Nodes {
		n.Nodes[v].Name = strings.Replace(n.Nodes[v].Name, "node", `<em>"R&D"</em></script>`, 1)
	}
	folder := t.TempDir()
	path := filepath.Join(folder, "page.html")
	if err := os.WriteFile(path, []byte(renderRouting(t, n, r)+userSteps), 0o600); err != nil {
		t.Fatal(err)
	}
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir=" + filepath.Join(folder, "profile"),
		"--dump-dom", (&url.URL{Scheme: "file", Path: filepath.ToSlash(path), Fragment: "round=2"}).String(),
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium does not start as root otherwise
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	dom, err := exec.CommandContext(ctx, chromium, args...).Output()
	if err != nil {
		t.Fatal(err)
	}
	_, log, _ := strings.Cut(string(dom), "<pre>")
	log, _, _ = strings.Cut(log, "</pre>")
	const want = `from the address: 9 routes
key: routes 9
the list has the routes' colours: true
all rounds: 0 routes of 30
key: load 0
searched: true true
the route joins its ends: true
zoomed to 1000
markup from names: 0 and loads: 0
names as text: true
`
	if log != want {
		t.Errorf("the browser saw\n%s\nwant\n%s", log, want)
	}
}
