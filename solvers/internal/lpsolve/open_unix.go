//go:build !windows

package lpsolve

import (
	"runtime"

	"github.com/ebitengine/purego"
)

// openShared loads a shared library and returns the way to its symbols.
func openShared(file string) (lookup func(name string) (uintptr, error), err error) {
	library, err := purego.Dlopen(file, purego.RTLD_NOW|purego.RTLD_LOCAL)
	return func(name string) (uintptr, error) { return purego.Dlsym(library, name) }, err
}

// usualFiles lists where packages put the library. Debian's is off the loader's
// path. On macOS a bare name would be looked for in the working directory.
func usualFiles() []string {
	if runtime.GOOS == "darwin" {
		return []string{"/opt/homebrew/lib/liblpsolve55.dylib", "/usr/local/lib/liblpsolve55.dylib", "/opt/local/lib/liblpsolve55.dylib"}
	}
	return []string{"/usr/lib/lp_solve/liblpsolve55.so", "liblpsolve55.so", "/usr/local/lib/liblpsolve55.so"}
}

func installHint() string {
	if runtime.GOOS == "darwin" {
		return "install it with `brew install lp_solve`"
	}
	return "install it (on Debian and Ubuntu, `sudo apt-get install lp-solve`)"
}
