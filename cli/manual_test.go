package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// TestManual runs the commands that README.md and docs/*.md show.
//
// A block fenced as "console" is a transcript. Each line that starts with "$ "
// is a command for sh, continued by a final backslash, and must exit 0. The
// lines below it are its output and errors, which must match except that:
//
//   - the amount of white space does not matter;
//   - a time such as "0.02 s" stands for any time;
//   - "..." stands for any text, and alone on a line for any lines;
//   - a command that is shown with no output may print anything.
//
// A page's commands run in order in one new folder, which holds a copy of
// examples/. They should end within a second or so. Fence as "sh" what cannot
// run in a test: installation, cluster jobs and benchmarks.
func TestManual(t *testing.T) {
	if !haveLPSolve() {
		t.Skip("the manual shows packip with lp_solve installed")
	}
	root := repository(t)
	for _, page := range manualPages(t) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			if err := os.CopyFS(filepath.Join(folder, "examples"), os.DirFS(filepath.Join(root, "examples"))); err != nil {
				t.Fatal(err)
			}
			for _, step := range transcript(readFile(t, page)) {
				if step.command == "make run" {
					step.command = makeRun(t, root)
				}
				shell := exec.CommandContext(t.Context(), "sh", "-ec", step.command)
				shell.Dir = folder
				output, err := shell.CombinedOutput()
				if exitCode(err) == commandNotFound {
					t.Skipf("make test installs what this needs: %s", output)
				}
				if err != nil || !shows(step.output, string(output)) {
					t.Fatalf("$ %s\n%s(error: %v)\nbut the page shows:\n%s", step.command, output, err, step.output)
				}
			}
		})
	}
}

const commandNotFound = 127

// makeRun returns the step with which "make run" ends, after it has installed and built.
func makeRun(t *testing.T, root string) string {
	t.Helper()
	recipe := regexp.MustCompile(`(?m)^run:.*\n(?:\t.*\n)*\t@bin/(packip .*)$`)
	match := recipe.FindStringSubmatch(readFile(t, filepath.Join(root, "Makefile")))
	if match == nil {
		t.Fatal("make run does not run packip")
	}
	return match[1]
}

func TestManualLinks(t *testing.T) {
	link := regexp.MustCompile(`\]\(([^)#: ]+)(?:#[^)]*)?\)`)
	readme := readFile(t, filepath.Join(repository(t), "README.md"))
	for _, page := range manualPages(t) {
		for _, match := range link.FindAllStringSubmatch(readFile(t, page), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), match[1])); err != nil {
				t.Errorf("%s: %v", filepath.Base(page), err)
			}
		}
		if name := filepath.Base(page); name != "README.md" && !strings.Contains(readme, "(docs/"+name+")") {
			t.Errorf("README.md does not link to docs/%s", name)
		}
	}
}

func TestShows(t *testing.T) {
	const output = "status  optimal\nobjective 152\ntime 0.31 s\n"
	for shown, want := range map[string]bool{
		"":    true,
		"...": true,
		"status optimal\nobjective 152\ntime 0.00 s\n": true,
		"...\nobjective 1...\n...\n":                   true,
		"...\nobjective 15\n...\n":                     false,
		"status optimal\nobjective 152\n":              false,
		"status ... 152\n...\n":                        false,
	} {
		if got := shows(shown, output); got != want {
			t.Errorf("shows(%q) = %v, want %v", shown, got, want)
		}
	}
}

func manualPages(t *testing.T) []string {
	t.Helper()
	pages, err := filepath.Glob(filepath.Join(repository(t), "docs", "*.md"))
	if err != nil {
		t.Fatal(err)
	}
	return append(pages, filepath.Join(repository(t), "README.md"))
}

type shownCommand struct{ command, output string }

// transcript returns the commands in the console blocks of a page.
func transcript(page string) (steps []shownCommand) {
	for _, block := range regexp.MustCompile("(?ms)^```console\n(.*?)^```$").FindAllStringSubmatch(page, -1) {
		for _, text := range strings.Split("\n"+strings.ReplaceAll(block[1], "\\\n", ""), "\n$ ")[1:] {
			command, output, _ := strings.Cut(text, "\n")
			steps = append(steps, shownCommand{command, output})
		}
	}
	return steps
}

// shows reports whether the output on a page stands for the real output.
func shows(shown, output string) bool {
	if strings.TrimSpace(shown) == "" {
		return true
	}
	anyTime := regexp.MustCompile(`\b\d+\.\d+ s\b`)
	tidy := func(text string) (lines string) {
		for line := range strings.Lines(strings.TrimSpace(anyTime.ReplaceAllString(text, "TIME"))) {
			lines += strings.Join(strings.Fields(line), " ") + "\n"
		}
		return lines
	}
	pattern := regexp.MustCompile(`(?m)^\\\.\\\.\\\.\n`).ReplaceAllString(regexp.QuoteMeta(tidy(shown)), `(?:.*\n)*`)
	return regexp.MustCompile(`\A` + strings.ReplaceAll(pattern, `\.\.\.`, `.*`) + `\z`).MatchString(tidy(output))
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}
