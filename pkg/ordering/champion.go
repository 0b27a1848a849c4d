package ordering

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/restock-operator/restock/pkg/champion"
	"github.com/restock-operator/restock/pkg/lotsize"
)

const (
	// Work is counted in steps: one period of one path, drawn and solved.
	maxSteps = 20_000_000
	// stepsPerWorker is the least work that repays starting a goroutine.
	stepsPerWorker = 100_000
	// cellsPerStep is how many cells of lotsize's table for late receipts cost one step.
	cellsPerStep = 50
)

// championMethod asks the two questions of the paper's Section III-A. Order now?
// Yes, if at least half the paths do. How many? The median of those that do.
type championMethod struct{}

func (championMethod) Check(p Problem) error {
	if p.Demand == nil || p.StockAge < 0 {
		return errors.New("a problem needs a forecast, and a stock age of at least 0")
	}
	if steps := championSteps(p); steps > maxSteps {
		return fmt.Errorf("%w: %d samples over %d periods take %.0f million steps, and the limit is %d million",
			ErrTooMuchWork, p.Samples, p.StockAge+p.Plan.Periods, steps/1e6, maxSteps/1_000_000)
	}
	return nil
}

func championSteps(p Problem) float64 {
	perPath := float64(p.StockAge + p.Plan.Periods)
	arrivals, first := p.Plan.Periods, 0
	if len(p.Plan.Arrivals) > 0 {
		arrivals, first = len(p.Plan.Arrivals), p.Plan.Arrivals[0]
	}
	late := func(r lotsize.Receipt) bool { return r.Period > first && r.Period < p.Plan.Periods }
	if slices.ContainsFunc(p.Plan.Receipts, late) {
		// A sort of the periods, and a table of them against the arrivals.
		perPath += float64(p.Plan.Periods) * (1 + float64(arrivals)/cellsPerStep)
	}
	return perPath * float64(p.Samples)
}

func (m championMethod) Decide(ctx context.Context, p Problem) (Decision, error) {
	if err := m.Check(p); err != nil {
		return Decision{}, err
	}
	orders, err := onePathOrders(ctx, p)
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

// onePathOrders finds, for each sample path, the order that hindsight would place now.
func onePathOrders(ctx context.Context, p Problem) (champion.Solutions[int64], error) {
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
		buffer := make([]int64, 0, periods)
		return champion.Problem[[]int64, int64]{
			Sample: func(i int, rng *rand.Rand) []int64 { return sampler.AppendPath(buffer, i, rng) },
			Solve: func(path []int64) (int64, error) {
				stock := p.Stock
				for _, sold := range path[:p.StockAge] {
					stock -= sold
				}
				return solver.FirstOrder(stock, path[p.StockAge:])
			},
		}, nil
	})
}
