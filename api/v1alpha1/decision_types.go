package v1alpha1

import metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

// Decision is the answer of one review. Once made, it does not change.
type Decision struct {
	// id is made of the policy's name, the period's length and its start. Buy once for each ID.
	ID string `json:"id"`

	// decidedAt is when the review was made.
	DecidedAt metav1.Time `json:"decidedAt"`

	// method is the method that picked the quantity.
	// +optional
	Method string `json:"method,omitempty"`

	// quantity is the units to order. 0 means do not order.
	Quantity int64 `json:"quantity"`

	// due is decidedAt plus the lead time. It is absent when there is no order.
	// +optional
	Due *metav1.Time `json:"due,omitempty"`

	// orderName names the ReplenishmentOrder. It is absent when there is no order.
	// +optional
	OrderName string `json:"orderName,omitempty"`

	// inventoryPosition is the units in stock and on order before this decision:
	// the reading, plus the receipts, less the demand expected since the reading.
	// Like the fields after it, it is absent only if the decision was adopted from
	// an order that carries no record of it.
	// +optional
	InventoryPosition *int64 `json:"inventoryPosition,omitempty"`

	// orderProbability is the share of sample paths on which it is best to order now, from 0 to 1.
	// +optional
	OrderProbability *float64 `json:"orderProbability,omitempty"`

	// interval is the 95% confidence interval of the median, in units. It measures
	// the error of sampling, and not the spread of demand.
	// +optional
	Interval *Interval `json:"interval,omitempty"`

	// inputs is what the decision was made from.
	// +optional
	Inputs *DecisionInputs `json:"inputs,omitempty"`
}

// Interval is a range of quantities, ends included.
type Interval struct {
	// low is the least quantity.
	Low int64 `json:"low"`
	// high is the greatest quantity.
	High int64 `json:"high"`
}

// DecisionInputs records what a review saw.
type DecisionInputs struct {
	// policyGeneration is the policy's metadata.generation.
	PolicyGeneration int64 `json:"policyGeneration"`
	// forecastName is the DemandForecast's name.
	ForecastName string `json:"forecastName"`
	// forecastGeneration is its metadata.generation.
	ForecastGeneration int64 `json:"forecastGeneration"`

	// onHand is the reading's units.
	OnHand int64 `json:"onHand"`
	// asOf is the reading's time.
	AsOf metav1.Time `json:"asOf"`
	// demandSinceReading is the forecast's mean demand from asOf to the review, in whole units.
	DemandSinceReading int64 `json:"demandSinceReading"`
	// receipts are the deliveries that the reading does not hold, by time.
	// +listType=atomic
	// +optional
	Receipts []Receipt `json:"receipts,omitempty"`

	// planStart is the start of the first forecast period that was planned.
	PlanStart metav1.Time `json:"planStart"`
	// planPeriods is the number of forecast periods that were planned.
	PlanPeriods int64 `json:"planPeriods"`
	// paths is the number of demand paths that were solved.
	Paths int64 `json:"paths"`
}

// Receipt is a delivery that a review counted.
type Receipt struct {
	// quantity is the units.
	Quantity int64 `json:"quantity"`
	// at is when they arrived or are due.
	At metav1.Time `json:"at"`
	// orderName names the ReplenishmentOrder, if there is one.
	// +optional
	OrderName string `json:"orderName,omitempty"`
	// arrived is true if the units came after the reading, and false if they are still to come.
	// +optional
	Arrived bool `json:"arrived,omitempty"`
}
