package routes

import (
	"cmp"

	"github.com/packip/packip/parser/internal/document"
)

// readJSON reads the result of a routing command.
func (r *reader) readJSON(text string) error {
	j, found := r.JSON(text), false
	err := j.Root("a JSON object with routes", func(key string) error {
		switch line := j.Line(); key {
		case "routes":
			if found {
				return r.Errorf(line, `there is a second list of "routes"`)
			}
			found = true
			return j.Array("a list of routes", func() error { return r.readJSONRoute(j) })
		case "objective":
			return j.Decode("the objective", &r.file.Objective)
		case "format_version":
			var version int
			err := j.Decode("the format_version", &version)
			return cmp.Or(err, r.checkVersion(version, line))
		case "rules":
			var setting writtenSetting
			err := j.Decode("the rules", &setting)
			return cmp.Or(err, r.state(setting, line))
		}
		return j.Skip()
	})
	if err == nil && !found {
		return r.Errorf(0, `there are no "routes"; expected a result of route, rounds or schedule`)
	}
	return err
}

func (r *reader) readJSONRoute(j *document.JSON) error {
	route := writtenRoute{line: j.Line()}
	if err := j.Decode("a route", &route); err != nil {
		return err
	}
	return r.add(route)
}
