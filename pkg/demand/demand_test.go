package demand_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/restock-operator/restock/pkg/demand"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func draw(f *demand.Forecast, from int64, periods, samples int) (paths [][]int64) {
	sampler := must(f.Sampler(from, periods, samples))
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range sampler.Paths() {
		paths = append(paths, sampler.AppendPath(nil, i, rng))
	}
	return paths
}

func column(paths [][]int64, period int) (values []float64) {
	for _, path := range paths {
		values = append(values, float64(path[period]))
	}
	return values
}

func TestPathsHaveTheStatedMoments(t *testing.T) {
	const samples = 40_000
	for _, d := range []demand.Distribution{
		{Family: demand.Poisson, Means: []float64{20, 75, 1e9}},
		{Family: demand.NegativeBinomial, Means: []float64{20, 75, 1e6}, StdDevs: []float64{8, 30, 3e5}},
		{Family: demand.Normal, Means: []float64{100, 75, 1e8}, StdDevs: []float64{20, 10, 1e7}},
	} {
		for _, rho := range []float64{0, 0.7, -0.4} {
			d.Autocorrelation = rho
			paths := draw(must(demand.NewDistribution(d, demand.Stall)), 0, 3, samples)
			for period, wantMean := range d.Means {
				wantStdDev := math.Sqrt(wantMean)
				if d.StdDevs != nil {
					wantStdDev = d.StdDevs[period]
				}
				mean, stdDev := stat.MeanStdDev(column(paths, period), nil)
				if math.Abs(mean-wantMean) > 4*wantStdDev/math.Sqrt(samples) || math.Abs(stdDev/wantStdDev-1) > 0.02 {
					t.Errorf("%+v, period %d: mean %v, standard deviation %v", d, period, mean, stdDev)
				}
				if got, want := stat.Correlation(column(paths, 0), column(paths, period), nil), math.Pow(rho, float64(period)); math.Abs(got-want) > 0.03 {
					t.Errorf("%+v: correlation %v at lag %d, want %v", d, got, period, want)
				}
			}
		}
	}
}

func TestMeanAllowsForTheCutAtZero(t *testing.T) {
	f := must(demand.NewDistribution(demand.Distribution{Family: demand.Normal, Means: []float64{2}, StdDevs: []float64{10}}, demand.Stall))
	if drawn := stat.Mean(column(draw(f, 0, 1, 100_000), 0), nil); math.Abs(drawn-f.Mean(0)) > 0.1 || f.Mean(0) < 5 {
		t.Errorf("Mean is %v, and the paths average %v", f.Mean(0), drawn)
	}
}

func TestFractionsAddUp(t *testing.T) {
	for _, f := range []*demand.Forecast{
		must(demand.NewScenarios([][]float64{{0.25}}, demand.Repeat)),
		must(demand.NewDistribution(demand.Distribution{Family: demand.Normal, Means: []float64{0.25}, StdDevs: []float64{0}}, demand.Repeat)),
	} {
		if path := draw(f, 0, 8, 1)[0]; !slices.Equal(path, []int64{0, 1, 0, 0, 0, 1, 0, 0}) {
			t.Errorf("a quarter a period gives %v", path)
		}
	}
}

func TestPeriodsOutsideTheList(t *testing.T) {
	for afterEnd, want := range map[demand.AfterEnd][]int64{
		demand.Repeat:   {2, 3, 1, 2, 3, 1, 2},
		demand.HoldLast: {1, 1, 1, 2, 3, 3, 3},
		demand.Stall:    {1, 1, 1, 2, 3},
	} {
		f := must(demand.NewScenarios([][]float64{{1, 2, 3}}, afterEnd))
		if got := draw(f, -2, len(want), 1)[0]; !slices.Equal(got, want) {
			t.Errorf("%s: %v, want %v", afterEnd, got, want)
		}
		if _, err := f.Sampler(1, 3, 1); errors.Is(err, demand.ErrPastEnd) != (afterEnd == demand.Stall) {
			t.Errorf("%s past the end: %v", afterEnd, err)
		}
	}
}

func TestScenariosAreUsedOnceEachOrSampledFairly(t *testing.T) {
	scenarios := make([][]float64, 2000)
	for i := range scenarios {
		scenarios[i] = []float64{float64(i), float64(i)}
	}
	f := must(demand.NewScenarios(scenarios, demand.Stall))
	for _, samples := range []int{2000, 5000} {
		if got := column(draw(f, 0, 2, samples), 0); len(got) != 2000 || !slices.IsSorted(got) || len(slices.Compact(got)) != 2000 {
			t.Errorf("%d samples do not use each scenario once", samples)
		}
	}
	some := draw(f, 0, 2, 1000)
	if mean := stat.Mean(column(some, 0), nil); len(some) != 1000 || math.Abs(mean-f.Mean(0)) > 75 || !slices.Equal(column(some, 0), column(some, 1)) {
		t.Errorf("%d sampled paths average %v, or mix scenarios", len(some), mean)
	}
}

func TestNegativeValuesAreClippedAndCounted(t *testing.T) {
	for _, f := range []*demand.Forecast{
		must(demand.NewScenarios([][]float64{{-3, 0, -0.5}}, demand.Stall)),
		must(demand.NewDistribution(demand.Distribution{Family: demand.Poisson, Means: []float64{-3, 0, -0.5}}, demand.Stall)),
	} {
		if path := draw(f, 0, 3, 1)[0]; f.Clipped() != 2 || slices.Max(path) != 0 || slices.Min(path) != 0 {
			t.Errorf("%d clipped, path %v", f.Clipped(), path)
		}
	}
}

func TestBadInputNamesTheValue(t *testing.T) {
	one := []float64{10}
	for want, d := range map[string]demand.Distribution{
		"means is empty":       {Family: demand.Poisson},
		"means[1] is NaN":      {Family: demand.Poisson, Means: []float64{1, math.NaN()}},
		"type is":              {Family: "Gamma", Means: one},
		"does not apply":       {Family: demand.Poisson, Means: one, StdDevs: one},
		"stdDevs has 0":        {Family: demand.Normal, Means: one},
		"stdDevs[0] is -1":     {Family: demand.Normal, Means: one, StdDevs: []float64{-1}},
		"at least 3.162":       {Family: demand.NegativeBinomial, Means: one, StdDevs: []float64{2}},
		"autocorrelation is 1": {Family: demand.Poisson, Means: one, Autocorrelation: 1},
	} {
		if _, err := demand.NewDistribution(d, demand.Stall); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := demand.NewScenarios([][]float64{{1}, {1, 2}}, demand.Stall); err == nil || !strings.Contains(err.Error(), "scenarios[1] has 2") {
		t.Errorf("ragged scenarios: %v", err)
	}
}

// BenchmarkDraw shows that a draw costs about the same at any mean.
func BenchmarkDraw(b *testing.B) {
	for _, mean := range []float64{10, 1e5, 1e9} {
		b.Run(fmt.Sprintf("mean=%g", mean), func(b *testing.B) {
			f := must(demand.NewDistribution(demand.Distribution{Family: demand.Poisson, Means: []float64{mean}}, demand.Repeat))
			sampler, rng, path := must(f.Sampler(0, 100, 1)), rand.New(rand.NewPCG(1, 2)), make([]int64, 100)
			for b.Loop() {
				sampler.AppendPath(path[:0], 0, rng)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(100*b.N), "ns/draw")
		})
	}
}

func TestMassesHaveTheForecastsMoments(t *testing.T) {
	for _, f := range []*demand.Forecast{
		must(demand.NewDistribution(demand.Distribution{Family: demand.Poisson, Means: []float64{0, 20, 1e6}}, demand.Stall)),
		must(demand.NewDistribution(demand.Distribution{Family: demand.NegativeBinomial, Means: []float64{0.3, 75, 900}, StdDevs: []float64{1, 75, 300}}, demand.Stall)),
		must(demand.NewDistribution(demand.Distribution{Family: demand.Normal, Means: []float64{7, 100, 1e4}, StdDevs: []float64{0, 20, 100}}, demand.Stall)),
		must(demand.NewScenarios([][]float64{{0, 3, 100.5}, {0, 9, 300}}, demand.Stall)),
	} {
		for period, mass := range must(f.Masses(0, 3)) {
			var total, mean, square float64
			for i, chance := range mass.Chances {
				off := float64(mass.Least+int64(i)) - f.Mean(int64(period))
				total, mean, square = total+chance, mean+chance*off, square+chance*off*off
			}
			if want := f.StdDev(int64(period)); math.Abs(total-1) > 1e-9 || math.Abs(mean) > 1e-3*want || math.Abs(math.Sqrt(square)-want) > 1e-3*want {
				t.Errorf("mean %v: the chances sum to %v, are off by %v, and vary by %v and not %v", f.Mean(int64(period)), total, mean, math.Sqrt(square), want)
			}
		}
	}
}
