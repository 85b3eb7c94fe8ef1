// Package lpsolve is a thin binding to lp_solve 5.5. It loads the shared
// library at run time, so that building needs no C compiler and packip works
// where the library is absent. What it returns is lp_solve's word: unchecked.
package lpsolve

import (
	"errors"
	"fmt"
	"os"
	"sync"

	"github.com/ebitengine/purego"
)

// fileVariable names the environment variable that overrides the search.
const fileVariable = "PACKIP_LPSOLVE"

// ErrMissing is wrapped by every failure to load the library.
var ErrMissing = errors.New("lp_solve is not available")

// handle is lp_solve's lprec pointer.
type handle uintptr

// Library is a loaded lp_solve. It is safe for concurrent use.
type Library struct {
	// File is the name under which it was found, and Version is like "5.5.2.5".
	File, Version string

	version         func(major, minor, release, build *int32)
	makeLP          func(rows, columns int32) handle
	deleteLP        func(handle)
	resizeLP        func(lp handle, rows, columns int32) bool
	setVerbose      func(handle, int32)
	setOutputFile   func(handle, string) bool
	setRowType      func(lp handle, row, kind int32) bool
	setRowLimit     func(lp handle, row int32, limit float64) bool
	setRowRange     func(lp handle, row int32, width float64) bool
	addColumn       func(lp handle, count int32, values *float64, rows *int32) bool
	setBounds       func(lp handle, column int32, lower, upper float64) bool
	setInteger      func(lp handle, column int32, integer bool) bool
	setEpsInteger   func(handle, float64)
	setGap          func(lp handle, absolute bool, gap float64)
	setDepthLimit   func(handle, int32)
	setCutoff       func(handle, float64)
	putAbortFunc    func(lp handle, callback, user uintptr)
	putMessageFunc  func(lp handle, callback, user uintptr, mask int32)
	solve           func(handle) int32
	getVariables    func(handle, *float64) bool
	getDualSolution func(handle, *float64) bool
}

// loaded maps each value of fileVariable to the outcome of its one load.
var loaded sync.Map

// Load returns the library that PACKIP_LPSOLVE names or, if that is not set,
// the first one found in the usual places. The error says how to install it.
func Load() (*Library, error) {
	named := os.Getenv(fileVariable)
	load, _ := loaded.LoadOrStore(named, sync.OnceValues(func() (*Library, error) { return find(named) }))
	return load.(func() (*Library, error))()
}

func find(named string) (*Library, error) {
	if named != "" {
		library, err := open(named)
		if err != nil {
			return nil, fmt.Errorf("%w: %s names %s, which does not load (%w); correct or unset it, and if need be %s",
				ErrMissing, fileVariable, named, err, installHint())
		}
		return library, nil
	}
	for _, file := range usualFiles() {
		if library, err := open(file); err == nil {
			return library, nil
		}
	}
	return nil, fmt.Errorf("%w: %s, or set %s to the library's file", ErrMissing, installHint(), fileVariable)
}

func open(file string) (*Library, error) {
	lookup, err := openShared(file)
	if err != nil {
		return nil, err
	}
	l := &Library{File: file}
	for _, symbol := range []struct {
		name     string
		function any
	}{
		{"lp_solve_version", &l.version},
		{"make_lp", &l.makeLP},
		{"delete_lp", &l.deleteLP},
		{"resize_lp", &l.resizeLP},
		{"set_verbose", &l.setVerbose},
		{"set_outputfile", &l.setOutputFile},
		{"set_constr_type", &l.setRowType},
		{"set_rh", &l.setRowLimit},
		{"set_rh_range", &l.setRowRange},
		{"add_columnex", &l.addColumn},
		{"set_bounds", &l.setBounds},
		{"set_int", &l.setInteger},
		{"set_epsint", &l.setEpsInteger},
		{"set_mip_gap", &l.setGap},
		{"set_bb_depthlimit", &l.setDepthLimit},
		{"set_obj_bound", &l.setCutoff},
		{"put_abortfunc", &l.putAbortFunc},
		{"put_msgfunc", &l.putMessageFunc},
		{"solve", &l.solve},
		{"get_variables", &l.getVariables},
		{"get_dual_solution", &l.getDualSolution},
	} {
		address, err := lookup(symbol.name)
		if err != nil {
			return nil, fmt.Errorf("it has no function %s", symbol.name)
		}
		purego.RegisterFunc(symbol.function, address)
	}
	var major, minor, release, build int32
	l.version(&major, &minor, &release, &build)
	l.Version = fmt.Sprintf("%d.%d.%d.%d", major, minor, release, build)
	if major != 5 || minor != 5 {
		return nil, fmt.Errorf("it is version %s, not 5.5", l.Version)
	}
	return l, nil
}
