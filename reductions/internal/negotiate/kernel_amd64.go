//go:build !purego

package negotiate

import "golang.org/x/sys/cpu"

// relax gives the results of [tables.relaxPortable] to the last bit.
func (t *tables) relax(steps []step, need float32) {
	if !cpu.X86.HasAVX2 || len(steps) == 0 {
		t.relaxPortable(steps, need)
		return
	}
	relaxAVX2(&steps[0], len(steps), &t.room[0], &t.weight[0], &t.distance[0], t.stride, need)
}

//go:noescape
func relaxAVX2(steps *step, count int, room, weight, distance *float32, stride int, need float32)
