package search

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/task"
)

// mostGain enumerates the columns from k on, without the one left out.
func mostGain(gains []float32, sizes []int64, room int64, k, leftOut int) float32 {
	if k == len(gains) {
		return 0
	}
	most := mostGain(gains, sizes, room, k+1, leftOut)
	if k != leftOut && sizes[k] <= room {
		most = max(most, gains[k]+mostGain(gains, sizes, room-sizes[k], k+1, leftOut))
	}
	return most
}

// randomRow has whole gains, so that sums are exact and ties are common.
func randomRow(random *rng.Source, count int) (gains []float32, sizes []int64) {
	for range count {
		gains, sizes = append(gains, float32(random.IntN(30)-8)), append(sizes, int64(1+random.IntN(20)))
	}
	return gains, sizes
}

func TestPricesAreWhatTheRivalsLose(t *testing.T) {
	random, a := rng.New(1, 0), new(auction)
	for range 3000 {
		gains, sizes := randomRow(random, 1+random.IntN(maxDoubtful))
		capacity := slices.Max(sizes) + int64(random.IntN(1<<random.IntN(8)))
		prices, exclusive := slices.Clone(gains), slices.Clone(gains)
		a.price(prices, sizes, capacity)
		priceExclusive(exclusive)
		for e, size := range sizes {
			want := mostGain(gains, sizes, capacity, 0, e) - mostGain(gains, sizes, capacity-size, 0, e)
			if prices[e] != want || slices.Min(sizes) > capacity/2 && exclusive[e] != want {
				t.Fatalf("gains %v, sizes %v in %d: column %d pays %v or %v, want %v", gains, sizes, capacity, e, prices[e], exclusive[e], want)
			}
		}
	}
}

// With equal sizes the bidders near the edge decide, so a crowded row is priced exactly too.
func TestCrowdedRowChargesTheEdge(t *testing.T) {
	random, a := rng.New(2, 0), new(auction)
	for range 300 {
		gains, _ := randomRow(random, 40)
		prices, seats := slices.Clone(gains), 1+random.IntN(39)
		a.price(prices, slices.Repeat([]int64{3}, len(gains)), int64(3*seats+2))
		for e := range gains {
			rivals := slices.Sorted(slices.Values(slices.Delete(slices.Clone(gains), e, e+1)))
			if want := max(rivals[len(rivals)-seats], 0); prices[e] != want {
				t.Fatalf("gains %v for %d seats: column %d pays %v, want %v", gains, seats, e, prices[e], want)
			}
		}
	}
}

func TestCrowdedRowHasSanePrices(t *testing.T) {
	random, a := rng.New(3, 0), new(auction)
	for range 1000 {
		gains, sizes := randomRow(random, 20+random.IntN(40))
		sizes[random.IntN(len(sizes))] = 150
		a.price(gains, sizes, int64(1+random.IntN(400)))
		if !(slices.Min(gains) >= 0 && slices.Max(gains) <= 21*float32(len(gains))) {
			t.Fatalf("the prices are %v", gains)
		}
	}
}

func TestHugeSizesDoNotOverflow(t *testing.T) {
	gains := slices.Repeat([]float32{1}, 5000)
	new(auction).price(gains, slices.Repeat([]int64{1 << 52}, len(gains)), 1<<53)
	if slices.Min(gains) != 1 || slices.Max(gains) != 1 {
		t.Errorf("the prices run from %v to %v, want 1", slices.Min(gains), slices.Max(gains))
	}
}

// treeLike returns a packing with five entries a column, and profits that follow their sum.
func treeLike(t *testing.T, columns int, maxEntry, capacity int) *model.Packing {
	random, p := rng.New(1, 0), &model.Program{Maximize: true}
	const entries = 5
	for range columns / entries {
		p.AddRow("", float64(capacity))
	}
	for range columns {
		column := &p.Columns[p.AddColumn("", 0, 1)]
		for k, band := 0, len(p.Rows)/entries; k < entries; k++ {
			size := float64(1 + random.IntN(maxEntry))
			column.Entries = append(column.Entries, model.Entry{Row: k*band + random.IntN(band), Value: size})
			column.Objective += size * float64(50+random.IntN(100))
		}
	}
	return modeltest.Pack(t, p).Inner
}

func TestBiddingBeatsAnnealingOnATreeLikePacking(t *testing.T) {
	for _, p := range []*model.Packing{treeLike(t, 10_000, 1, 1), treeLike(t, 10_000, 100, 300)} {
		lp, profits := relaxed(t, p), map[string]int64{}
		for name, search := range map[string]func(task.SearchHost){
			"bid":   func(host task.SearchHost) { SparseBeliefs(p, lp.X(), lp.Y(), rng.New(1, 0), host) },
			"eject": func(host task.SearchHost) { GeneralAnnealing(p, lp.Y(), LongRuns, rng.New(1, 0), host) },
		} {
			host := strictHost{task.NewLocal(p, 0, work.New(t.Context(), 0), 3e8), t, p}
			host.Offer(Filled(p, nil, Order(p, nil, nil)))
			search(host)
			profits[name] = host.Profit
		}
		if !TreeLike(p, rng.New(1, 0)) || float64(profits["bid"]) < 1.01*float64(profits["eject"]) {
			t.Errorf("the profits are %v", profits)
		}
	}
	if TreeLike(treeLike(t, 200, 1, 1), rng.New(1, 0)) {
		t.Error("a packing in which most columns meet is taken for a tree")
	}
}

func TestBiddingEndsWhereItIsBehind(t *testing.T) {
	p := treeLike(t, 500, 1, 1)
	host := task.NewLocal(p, p.Value(p.Upper), work.New(t.Context(), 0), 1e9)
	if SparseBeliefs(p, relaxed(t, p).X(), pricesOf(t, p), rng.New(1, 0), host); host.Elapsed() > 0.01 {
		t.Errorf("it went on for %v of the run", host.Elapsed())
	}
}

func TestBiddingFitsOnHardNumbersAndWildPrices(t *testing.T) {
	offers := 0
	for seed := range uint64(300) {
		form, err := modeltest.Disguised(seed).Pack(t.Context())
		if err != nil {
			continue
		}
		p, random := form.Inner, rng.New(seed, 0)
		x, y := make([]float64, len(p.Profit)), make([]float64, len(p.Capacity))
		for j, upper := range p.Upper {
			x[j] = random.Float64() * float64(upper+1)
		}
		for i := range y {
			y[i] = math.Pow10(random.IntN(40) - 20)
		}
		host := strictHost{task.NewLocal(p, 0, work.New(t.Context(), 0), 1e5), t, p}
		if SparseBeliefs(p, x, y, random, host); host.X != nil {
			offers++
		}
	}
	if offers < 150 {
		t.Errorf("only %d programs got a solution", offers)
	}
}

func TestOrderByIsAStableSort(t *testing.T) {
	random := rng.New(1, 0)
	keys := []float32{float32(math.Inf(1)), float32(math.Inf(-1)), 0}
	for range 2000 {
		keys = append(keys, float32(random.IntN(41)-20)*float32(math.Pow10(random.IntN(9)-4))/3)
	}
	want := make([]int32, len(keys))
	for j := range want {
		want[j] = int32(j)
	}
	slices.SortStableFunc(want, func(a, b int32) int { return cmp.Compare(keys[a], keys[b]) })
	if got := orderBy(len(keys), func(j int) float32 { return keys[j] }); !slices.Equal(got, want) {
		t.Error("the orders differ")
	}
}
