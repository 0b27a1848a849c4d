package champion_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/restock-operator/restock/pkg/champion"
	"github.com/restock-operator/restock/pkg/lotsize"
)

// Where along a 10 km road should an ambulance wait, if it must reach the
// furthest of the night's three calls as soon as it can? Calls are denser
// towards kilometre 0. With hindsight the answer is halfway between the outer two.
func ExampleSolve() {
	ambulance := func() (champion.Problem[[]float64, float64], error) {
		calls := make([]float64, 3)
		return champion.Problem[[]float64, float64]{
			Sample: func(_ int, rng *rand.Rand) []float64 {
				for i := range calls {
					calls[i] = 10 * math.Pow(rng.Float64(), 2)
				}
				return calls
			},
			Solve: func(calls []float64) (float64, error) {
				return (slices.Min(calls) + slices.Max(calls)) / 2, nil
			},
		}, nil
	}
	spots, err := champion.Solve(context.Background(), champion.Options{Samples: 100_000, Workers: 4}, ambulance)
	if err != nil {
		panic(err)
	}
	fmt.Printf("wait at km %.1f\n", spots.Median())
	// Output: wait at km 3.6
}

// How much should be ordered today, when each day's demand is 15 to 25 units?
func ExampleSolve_inventory() {
	const days = 30
	shop := func() (champion.Problem[[]int64, int64], error) {
		solver, err := lotsize.NewSolver(lotsize.Problem{Periods: days, Costs: lotsize.Costs{Setup: 90, Holding: 1, Shortage: 9}})
		demand := make([]int64, days)
		return champion.Problem[[]int64, int64]{
			Sample: func(_ int, rng *rand.Rand) []int64 {
				for day := range demand {
					demand[day] = 15 + rng.Int64N(11)
				}
				return demand
			},
			Solve: func(demand []int64) (int64, error) { return solver.FirstOrder(0, demand) },
		}, err
	}
	orders, err := champion.Solve(context.Background(), champion.Options{Samples: 10_000}, shop)
	if err != nil {
		panic(err)
	}
	fmt.Printf("%.0f%% of paths order; the median is %d\n", 100*orders.CCDF(1), orders.Above(0).Median())
	// Output: 100% of paths order; the median is 60
}

// The paper's two elections. Each voter is a path, and ranks the candidates.
func ExamplePlay() {
	rank := func(candidate, ballot string) float64 { return float64(strings.Index(ballot, candidate)) }
	for _, ballots := range [][]string{{"ABC", "BCA", "CBA"}, {"ABC", "BCA", "CAB"}} {
		election, _ := champion.Play([]string{"A", "B", "C"}, ballots, rank)
		if winner, ok := election.Champion(); ok {
			fmt.Println(winner, "is the champion")
		} else {
			fmt.Println("there is no champion")
		}
	}
	// Output:
	// B is the champion
	// there is no champion
}

func ExampleBound_Samples() {
	bound, _ := champion.ContinuousBound(0.05)
	samples, _ := bound.Samples(0.95)
	fmt.Println(samples)
	// Output: 737
}
