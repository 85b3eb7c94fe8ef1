package cli

import (
	"fmt"
	"io"
	"runtime"
	"runtime/debug"

	"github.com/packip/packip/solvers"
)

// release is packip's version. scripts/dist names the packages after it.
const release = "1.0.0"

// printVersion names this build, and the lp_solve library that it finds.
func printVersion(w io.Writer) {
	build := fmt.Sprintf("%s, %s/%s", runtime.Version(), runtime.GOOS, runtime.GOARCH)
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		build = "module " + info.Main.Version + ", " + build
	}
	fmt.Fprintf(w, "packip %s (%s)\n", release, build)
	if version, file, err := solvers.LPSolveVersion(); err != nil {
		fmt.Fprintln(w, err)
	} else {
		fmt.Fprintf(w, "lp_solve %s (%s)\n", version, file)
	}
}
