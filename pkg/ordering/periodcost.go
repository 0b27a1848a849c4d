package ordering

import (
	"math"
	"math/bits"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"github.com/restock-operator/restock/pkg/demand"
	"github.com/restock-operator/restock/pkg/lotsize"
)

const (
	// sumsPerStep is how many multiplications in a dot product cost one step.
	sumsPerStep = 40
	// fourierSteps is the cost of a convolution by Fourier transform, for each value of the result.
	fourierSteps = 8
)

// A periodCost is the newsvendor's function: the expected holding and shortage
// at the end of the period in which an order arrives, by the position that it
// makes. With D the demand until then,
//
//	cost(y) = h·E[max(y−D, 0)] + p·E[max(D−y, 0)]
type periodCost struct {
	costs lotsize.Costs
	least int64
	mean  float64
	// surplus[i] is E[max(least+i−D, 0)].
	surplus []float64
	// best is the least position with the least cost.
	best int64
}

// newPeriodCost takes the demand of each period up to the arrival, as independent.
func newPeriodCost(periods []demand.Mass, costs lotsize.Costs) periodCost {
	total := periods[0]
	for _, next := range periods[1:] {
		total = convolve(total, next)
	}
	c := periodCost{costs: costs, least: total.Least, best: total.Least, surplus: make([]float64, len(total.Chances))}
	var atMost, surplus float64
	for i, chance := range total.Chances {
		c.surplus[i] = surplus
		atMost += chance
		surplus += atMost
		if atMost*(costs.Holding+costs.Shortage) < costs.Shortage && i+1 < len(total.Chances) {
			c.best++
		}
	}
	c.mean = float64(total.Least+int64(len(total.Chances))) - surplus
	return c
}

func (c *periodCost) at(position int64) float64 {
	over, surplus := float64(position)-c.mean, 0.0
	if i := position - c.least; i >= int64(len(c.surplus)) {
		surplus = over
	} else if i > 0 {
		surplus = c.surplus[i]
	}
	return c.costs.Holding*surplus + c.costs.Shortage*(surplus-over)
}

// convolve returns the distribution of a sum, without the ends that are too unlikely to matter.
func convolve(a, b demand.Mass) demand.Mass {
	const negligible = 1e-15
	sum := demand.Mass{Least: a.Least + b.Least, Chances: make([]float64, len(a.Chances)+len(b.Chances)-1)}
	if direct := float64(len(a.Chances)) * float64(len(b.Chances)) / sumsPerStep; direct > fourierSteps*float64(len(sum.Chances)) {
		fourierConvolve(sum.Chances, a.Chances, b.Chances)
	} else {
		for i, chance := range b.Chances {
			floats.AddScaled(sum.Chances[i:i+len(a.Chances)], chance, a.Chances)
		}
	}
	for sum.Chances[0] < negligible {
		sum.Least, sum.Chances = sum.Least+1, sum.Chances[1:]
	}
	for sum.Chances[len(sum.Chances)-1] < negligible {
		sum.Chances = sum.Chances[:len(sum.Chances)-1]
	}
	return sum
}

// fourierConvolve is exact to within the rounding error of the largest chance.
func fourierConvolve(sum, a, b []float64) {
	size := 1 << bits.Len(uint(len(sum)))
	fft, buffer := fourier.NewFFT(size), make([]float64, size)
	transform := func(chances []float64) []complex128 {
		clear(buffer[copy(buffer, chances):])
		return fft.Coefficients(nil, buffer)
	}
	product := transform(a)
	cmplxs.Mul(product, transform(b))
	for i, chance := range fft.Sequence(buffer, product)[:len(sum)] {
		sum[i] = max(chance/float64(size), 0)
	}
}

// periodCostSteps estimates newPeriodCost's work, for demand with so many values a period.
func periodCostSteps(values float64, lead int) float64 {
	return values + float64(lead)*math.Sqrt(float64(lead))*values*min(values/sumsPerStep, 2*fourierSteps)
}

// levels is an (s,S) rule: at a position of s or less, order up to S.
type levels struct {
	reorderAt, upTo int64
	// cost is what the rule is expected to cost, in the terms of the method that found it.
	cost float64
}

func (l levels) decide(position int64) Decision {
	if position > l.reorderAt {
		return Decision{}
	}
	return Decision{Quantity: l.upTo - position}
}
