package lpsolve

import (
	"path/filepath"

	"golang.org/x/sys/windows"
)

// openShared loads a DLL and returns the way to its symbols. A bare name is
// looked for beside the program and in the system, not in the working directory.
func openShared(file string) (lookup func(name string) (uintptr, error), err error) {
	if file != filepath.Base(file) {
		if file, err = filepath.Abs(file); err != nil {
			return nil, err
		}
	}
	library, err := windows.LoadLibraryEx(file, 0, windows.LOAD_LIBRARY_SEARCH_DEFAULT_DIRS)
	return func(name string) (uintptr, error) { return windows.GetProcAddress(library, name) }, err
}

func usualFiles() []string { return []string{"lpsolve55.dll"} }

func installHint() string {
	return "install lpsolve55.dll, from lp_solve's Windows release, beside the program"
}
