// Package search builds and improves solutions of a packing.
//
// [Order] and [Fill] make greedy solutions. Three local searches improve them,
// each for one kind of structure: [Evict] where the rows are conflicts, [Core]
// where a few dense rows bind, and [Eject] for everything else. [Bid] builds
// solutions by passing prices between rows and columns. [Rebuild] polishes the
// best with an exact method, and [Symmetric] runs the local searches on foldings
// of a symmetric packing. Each runs until its host stops it or it has nothing to
// add, and offers the host only solutions that fit exactly.
package search
