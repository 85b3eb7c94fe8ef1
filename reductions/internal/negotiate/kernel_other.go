//go:build !amd64 || purego

package negotiate

func (t *tables) relax(steps []step, need float32) { t.relaxPortable(steps, need) }
