package review

import "github.com/restock-operator/restock/api/v1alpha1"

// The default horizon reaches this many order cycles past the lead time, within
// a range of reviews.
const (
	defaultCycles = 6
	fewestReviews = 12
	mostReviews   = 1000
)

// horizon returns the number of forecast periods to plan.
func (r *reviewer) horizon(line timeline) (int64, error) {
	chosen := int64(r.Policy.Spec.Horizon)
	if chosen == 0 {
		return defaultHorizon(line, r.Policy.Spec.Costs), nil
	}
	least := chosen
	for protected := line.arrival(1); line.review(least) < protected; {
		least++
	}
	if least > chosen {
		return 0, stall(v1alpha1.ReasonHorizonTooShort,
			"spec.horizon is %d, which does not cover the lead time and one review period: raise it to at least %d, or leave it out", chosen, least)
	}
	return line.review(chosen), nil
}

// defaultHorizon counts order cycles along the mean demand, so that a slow item
// or a quiet season gets a longer view. A cycle ends once its holding cost
// passes the setup cost, which for level demand is the economic order quantity's.
func defaultHorizon(line timeline, costs v1alpha1.Costs) int64 {
	// Cheap backlog stretches a cycle just as cheaper holding would.
	holding := costs.Holding * costs.Shortage / (costs.Holding + costs.Shortage)
	var cycles, age int
	var held float64
	from := line.lead
	for k := int64(1); ; k++ {
		to := line.arrival(k)
		if to >= maxPeriods {
			return maxPeriods
		}
		mean := line.expected(line.start+from, to-from)
		if held += holding * float64(age) * mean; held > costs.Setup {
			cycles, age, held = cycles+1, 0, 0
		}
		if age > 0 || mean > 0 {
			age++
		}
		pastEnd := line.Ends() && line.start+to > int64(line.Len())
		if pastEnd || k == mostReviews || (k >= fewestReviews && cycles >= defaultCycles) {
			return to
		}
		from = to
	}
}
