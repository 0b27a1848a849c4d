package ordering

import (
	"cmp"
	"context"
	"math/rand/v2"

	"github.com/restock-operator/restock/pkg/champion"
	"github.com/restock-operator/restock/pkg/lotsize"
)

const (
	// stepsPerWorker is the least work that repays starting a goroutine.
	stepsPerWorker = 100_000
	// cellsPerStep is how many cells of lotsize's table for late receipts cost one step.
	cellsPerStep = 50
)

// championMethod asks the two questions of the paper's Section III-A. Order now?
// Yes, if at least half the paths do. How many? The median of those that do.
type championMethod struct{}

func (championMethod) Check(p Problem) (float64, error) {
	if err := p.checkBasics(); err != nil {
		return 0, err
	}
	return withinCap(championSteps(p), "%d samples over %d periods", p.Samples, p.StockAge+p.Plan.Periods)
}

func championSteps(p Problem) float64 {
	perPath := float64(p.StockAge + p.Plan.Periods)
	if p.hasLateReceipt() {
		arrivals := cmp.Or(len(p.Plan.Arrivals), p.Plan.Periods)
		// A sort of the periods, and a table of them against the arrivals.
		perPath += float64(p.Plan.Periods) * (1 + float64(arrivals)/cellsPerStep)
	}
	return perPath * float64(p.Samples)
}

func (m championMethod) Decide(ctx context.Context, p Problem) (Decision, error) {
	if _, err := m.Check(p); err != nil {
		return Decision{}, err
	}
	orders, err := solvePaths(ctx, p, func(int, int64) {})
	if err != nil {
		return Decision{}, err
	}
	decision := Decision{OrderProbability: orders.CCDF(1), Paths: orders.Len()}
	if positive := orders.Above(0); 2*positive.Len() >= orders.Len() {
		orders = positive
	}
	interval, err := orders.Interval(0.95)
	decision.Quantity, decision.Low, decision.High = orders.Median(), interval.Low, interval.High
	return decision, err
}

// OnePathOrders returns the orders behind Champion's median, in the order of their
// paths: on each, what hindsight would order now.
func OnePathOrders(ctx context.Context, p Problem) ([]int64, error) {
	if _, err := (championMethod{}).Check(p); err != nil {
		return nil, err
	}
	orders := make([]int64, max(p.Samples, 0))
	solutions, err := solvePaths(ctx, p, func(i int, order int64) { orders[i] = order })
	return orders[:solutions.Len()], err
}

// solvePaths tells found of each path's order, from any goroutine.
func solvePaths(ctx context.Context, p Problem, found func(i int, order int64)) (champion.Solutions[int64], error) {
	periods := p.StockAge + p.Plan.Periods
	sampler, err := p.Demand.Sampler(p.Start-int64(p.StockAge), periods, p.Samples)
	if err != nil {
		return champion.Solutions[int64]{}, err
	}
	opts := champion.Options{Samples: sampler.Paths(), Seed: p.Seed, Workers: min(p.Workers, int(championSteps(p)/stepsPerWorker))}
	return champion.Solve(ctx, opts, func() (champion.Problem[[]int64, int64], error) {
		solver, err := lotsize.NewSolver(p.Plan)
		if err != nil {
			return champion.Problem[[]int64, int64]{}, err
		}
		buffer, current := make([]int64, 0, periods), 0
		return champion.Problem[[]int64, int64]{
			Sample: func(i int, rng *rand.Rand) []int64 {
				current = i
				return sampler.AppendPath(buffer, i, rng)
			},
			Solve: func(path []int64) (int64, error) {
				stock := p.Stock
				for _, sold := range path[:p.StockAge] {
					stock -= sold
				}
				order, err := solver.FirstOrder(stock, path[p.StockAge:])
				found(current, order)
				return order, err
			},
		}, nil
	})
}
