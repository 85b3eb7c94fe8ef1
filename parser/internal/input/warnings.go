package input

import "fmt"

// Warnings keeps the first warning of each kind and counts the others, so that
// a million columns with one quirk make one line.
type Warnings struct{ kinds []warning }

type warning struct {
	format, text string
	more         int
}

// Addf adds a warning, whose format is also its kind.
func (w *Warnings) Addf(format string, args ...any) {
	for k := range w.kinds {
		if w.kinds[k].format == format {
			w.kinds[k].more++
			return
		}
	}
	w.kinds = append(w.kinds, warning{format: format, text: fmt.Sprintf(format, args...)})
}

// List returns a line for each kind, or nil.
func (w *Warnings) List() []string {
	var texts []string
	for _, kind := range w.kinds {
		if kind.more > 0 {
			kind.text += fmt.Sprintf(" (and %d more like it)", kind.more)
		}
		texts = append(texts, kind.text)
	}
	return texts
}
