package draft

import "fmt"

// unsupported refuses a part of a model that would change its meaning if skipped.
func unsupported(part string) error {
	return fmt.Errorf("%s are not supported; restate the model with linear constraints and one linear objective", part)
}

// The parts of a model that every dialect refuses by name.
var (
	ErrSOS            = unsupported("SOS constraints")
	ErrQuadratic      = unsupported("quadratic terms")
	ErrIndicator      = unsupported("indicator constraints")
	ErrSemiContinuous = unsupported("semi-continuous variables")
	ErrGeneral        = unsupported("general and piecewise-linear constraints")
	ErrMultiObjective = unsupported("multiple objectives")
)
