package files

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// compressions are the endings that compress an output.
var compressions = []string{".gz", ".xz", ".zst"}

// kinds says what a file with each well-known ending holds.
var kinds = map[string][]string{
	"a model":       {".lp", ".mps", ".rlp", ".rew", ".qps", ".nl", ".osil", ".cip", ".zpl", ".gms", ".mod", ".mzn", ".fzn", ".opb", ".cnf"},
	"a network":     {".gml", ".graphml"},
	"a result":      {".sol", ".json", ".csv"},
	"a web page":    {".html", ".htm"},
	"a spreadsheet": {".xlsx", ".xls", ".ods", ".tsv"},
	"a data file":   {".xml", ".yaml", ".yml", ".toml", ".parquet"},
	"a document":    {".pdf", ".md", ".docx", ".svg", ".png"},
	"a program":     {".py", ".ipynb", ".go", ".jl", ".sh"},
	"an archive":    {".bz2", ".zip", ".7z", ".tar", ".tgz"},
}

// Ending returns the ending that names the format of the file at path, in lower
// case: ".json" for "Best.JSON.gz".
func Ending(path string) string {
	path = strings.ToLower(path)
	if ending := filepath.Ext(path); slices.Contains(compressions, ending) {
		path = strings.TrimSuffix(path, ending)
	}
	return filepath.Ext(path)
}

// CheckEnding refuses a file whose ending names a format other than the written
// ones, since such a file is probably someone's work. An ending that names no
// format, such as ".txt", passes.
func (f *Output) CheckEnding(written ...string) error {
	for _, ending := range []string{Ending(f.Path), Ending(f.target)} {
		for kind, endings := range kinds {
			if slices.Contains(endings, ending) && !slices.Contains(written, ending) {
				return f.failure(fmt.Errorf("%s is the ending of %s; choose a name that ends in one of %s", ending, kind, strings.Join(written, ", ")))
			}
		}
	}
	return nil
}
