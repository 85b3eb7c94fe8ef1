package weighting

import (
	"math"
	"slices"

	"github.com/packip/packip/solvers/internal/integer"
)

const (
	// longestChain is the most jobs that one chain moves.
	longestChain = 20
	// A chain may go on while it costs less than leeway temperatures too much.
	leeway = 3
)

// option is a column seen as the assignment of a job, its group, to an agent, its row.
type option struct {
	agent, column int32
	size          int64
	// cost is the negative of the reduced profit.
	cost float64
}

// tenant is a job with its agent.
type tenant struct {
	job  int32
	size int64
	// regret is the least that another option costs more.
	regret float64
}

// link gives a job another option, by its index in options.
type link struct{ job, option int32 }

// chainer anneals a generalised assignment by ejection chains, after Yagiura,
// Ibaraki and Glover (2004). A random job moves, and leaves a hole. Each agent that
// is then overloaded passes on the job that leaves it best filled, whatever that
// does to the next agent, until a job fits somewhere or the chain is too dear.
//
// Costs are reduced costs, and an agent pays for its slack, so that a part of a
// chain says what the whole may cost.
type chainer struct {
	*trial
	options lists[option]
	// jobs are the groups with a choice, and current is the option of each.
	jobs, current []int32
	tenants       [][]tenant
	// slackPrice is the part of each agent's dual value that the gains leave out.
	slackPrice []float64
	links      []link
	moved      []bool
}

// assigns reports whether each column is in a group that chooses exactly one, and
// uses one capacity at most.
func (s *structure) assigns() bool {
	for j, g := range s.groupOf {
		rows, values := s.Columns.Line(j)
		uses := 0
		for e, i := range rows {
			if s.roles[i] == weighted {
				uses++
				if values[e] < 0 || s.RowLower[i] > -integer.Open {
					return false
				}
			}
		}
		if uses > 1 || g < 0 && s.Upper[j] > 0 || g >= 0 && s.RowLower[g] != 1 {
			return false
		}
	}
	return s.singleChoices()
}

// ejectChains runs the trial, on a structure that assigns, with the dual values y.
func ejectChains(t *trial, p plan, y []float64) {
	c := newChainer(t, y, 1-p.share)
	for t.record(); len(c.jobs) > 0 && t.going(); {
		temperature := t.cooled(p.heat)
		for range period {
			c.propose(temperature)
		}
		t.adapt(1+p.pace, temperature)
	}
}

func newChainer(t *trial, y []float64, share float64) *chainer {
	m := len(t.rows)
	c := &chainer{
		trial: t, current: make([]int32, m), tenants: make([][]tenant, m), slackPrice: make([]float64, m), moved: make([]bool, m),
	}
	t.unlisted = true
	for _, i := range t.adaptive {
		c.slackPrice[i] = share * y[i]
	}
	c.options = newLists(m, func(put func(int32, option)) {
		for j, g := range t.groupOf {
			column := &t.columns[j]
			use := entry{row: t.objective} // an agent without a limit
			if column.first < column.last {
				use = t.entries[column.first]
			}
			if g >= 0 && t.Upper[j] > 0 {
				put(g, option{use.row, int32(j), use.value, c.slackPrice[use.row]*float64(use.value) - column.gain})
			}
		}
	})
	for job := range int32(m) {
		if options := c.options.at(job); len(options) > 1 {
			chosen := slices.IndexFunc(options, func(o option) bool { return t.columns[o.column].x == 1 })
			c.jobs = append(c.jobs, job)
			c.house(link{job, c.options.start[job] + int32(chosen)})
		}
	}
	return c
}

// house makes a job the tenant of an agent.
func (c *chainer) house(l link) {
	c.current[l.job] = l.option
	o, regret := &c.options.items[l.option], math.Inf(1)
	for _, other := range c.options.at(l.job) {
		if other.column != o.column {
			regret = min(regret, other.cost-o.cost)
		}
	}
	c.tenants[o.agent] = append(c.tenants[o.agent], tenant{l.job, o.size, regret})
}

// penalty returns what an agent would pay for its overload or slack with more load.
func (c *chainer) penalty(agent int32, more int64) float64 {
	r := &c.rows[agent]
	excess := r.activity + more - r.upper
	return r.weight*float64(max(excess, 0)) - c.slackPrice[agent]*float64(excess)
}

// ends returns the option that a link gives up and the one that it takes.
func (c *chainer) ends(l link) (from, to *option) {
	return &c.options.items[c.current[l.job]], &c.options.items[l.option]
}

// extend adds a link to the chain, shifts the loads, and returns the cost.
func (c *chainer) extend(l link) float64 {
	from, to := c.ends(l)
	cost := to.cost - from.cost + c.penalty(from.agent, -from.size) - c.penalty(from.agent, 0)
	c.rows[from.agent].activity -= from.size
	cost += c.penalty(to.agent, to.size) - c.penalty(to.agent, 0)
	c.rows[to.agent].activity += to.size
	c.links, c.moved[l.job] = append(c.links, l), true
	c.ticks += 30
	return cost
}

// propose tries one chain.
func (c *chainer) propose(temperature float64) {
	job := c.jobs[c.random.IntN(len(c.jobs))]
	first := link{job, c.options.start[job] + int32(c.random.IntN(len(c.options.at(job))-1))}
	if first.option >= c.current[job] {
		first.option++
	}
	c.links = c.links[:0]
	c.ticks += 30
	tail, head := c.ends(first)
	// over is how much more the chain costs than Metropolis's rule allows.
	over := c.extend(first) - temperature*c.exponential()
	for over > 0 && len(c.links) < longestChain && c.rows[head.agent].need() < 0 {
		next, ok := c.next(tail.agent, head.agent, over, leeway*temperature)
		if !ok {
			break
		}
		_, head = c.ends(next)
		over += c.extend(next)
	}
	for _, l := range c.links {
		from, to := c.ends(l)
		c.rows[from.agent].activity += from.size
		c.rows[to.agent].activity -= to.size
		c.moved[l.job] = false
	}
	if over <= 0 {
		c.accept()
	}
}

// next returns the cheapest link out of the overloaded agent head that makes the
// chain acceptable. Failing that, it returns the cheapest apart from the penalties
// at the two ends of the chain, if the rest then costs less than least too much.
func (c *chainer) next(tail, head int32, over, least float64) (best link, ok bool) {
	var hole, closing float64
	if head != tail {
		hole = c.penalty(tail, 0)
	}
	over -= hole + c.penalty(head, 0)
	most := least
	c.ticks += 3 * len(c.tenants[head])
	for _, t := range c.tenants[head] {
		left := over + c.penalty(head, -t.size)
		if left+t.regret > most || c.moved[t.job] {
			continue
		}
		current := c.current[t.job]
		left -= c.options.items[current].cost
		for k := c.options.start[t.job]; k < c.options.start[t.job+1]; k++ {
			o := &c.options.items[k]
			if o.agent == head {
				continue
			}
			c.ticks += 5
			open := left + o.cost - c.penalty(o.agent, 0)
			closed := open + hole + c.penalty(o.agent, o.size)
			if o.agent == tail {
				open += hole
			}
			if closed < closing {
				best, ok, closing, least = link{t.job, k}, true, closed, math.Inf(-1)
			} else if open < least {
				best, ok, least = link{t.job, k}, true, open
			}
		}
	}
	return best, ok
}

// accept makes the chain a move.
func (c *chainer) accept() {
	for _, l := range c.links {
		from, to := c.ends(l)
		c.shift(from.column, -1)
		c.shift(to.column, 1)
		c.tenants[from.agent] = slices.DeleteFunc(c.tenants[from.agent], func(t tenant) bool { return t.job == l.job })
		c.ticks += 2 * len(c.tenants[from.agent])
		c.house(l)
	}
	c.commit()
	c.record()
}
