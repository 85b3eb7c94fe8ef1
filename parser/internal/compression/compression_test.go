package compression_test

import (
	"encoding/binary"
	"hash/crc32"
	"strings"
	"testing"

	"github.com/packip/packip/parser/internal/parsertest"
)

// lp_solve LP has no mark of its end, so only the compression can show damage.
func TestDamagedCompression(t *testing.T) {
	text := parsertest.FileText(t, parsertest.FormatsFolder, "writer_lpsolve.lp")
	want := parsertest.Algebra(parsertest.MustParse(t, text))
	for method, packed := range map[string]string{
		"gzip": parsertest.CompressText(t, text, ".gz"), "xz": parsertest.CompressText(t, text, ".xz"), "zstd": parsertest.CompressText(t, text, ".zst"),
		"bzip2": parsertest.FileText(t, "testdata/writer_lpsolve.lp.bz2"),
	} {
		if got := parsertest.Algebra(parsertest.MustParse(t, packed)); got != want {
			t.Errorf("%s: read as %s", method, got)
		}
		for at := 10; at < len(packed); at++ {
			if _, _, err := parsertest.ParseModel(t, packed[:at]); err == nil {
				t.Errorf("%s: read when cut to %d of %d bytes", method, at, len(packed))
			}
			if at%5 != 0 {
				continue
			}
			flipped := []byte(packed)
			flipped[at] ^= 4
			if p, _, err := parsertest.ParseModel(t, string(flipped)); err == nil && parsertest.Algebra(p) != want {
				t.Errorf("%s: misread with byte %d changed", method, at)
			}
		}
	}
}

func TestHugeXZWindow(t *testing.T) {
	const header = 12 // where the first block starts
	packed := []byte(parsertest.CompressText(t, "max: x;", ".xz"))
	end := header + 4*int(packed[header])
	packed[header+4] = 40
	binary.LittleEndian.PutUint32(packed[end:], crc32.ChecksumIEEE(packed[header:end]))
	if _, _, err := parsertest.ParseModel(t, string(packed)); err == nil || !strings.Contains(err.Error(), "window of 4096 MiB") {
		t.Errorf("error %v", err)
	}
}
