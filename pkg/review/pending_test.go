package review_test

import (
	"strings"
	"testing"
	"time"

	"k8s.io/apimachinery/pkg/api/equality"
	"k8s.io/apimachinery/pkg/util/validation"
	"pgregory.net/rapid"

	"github.com/restock-operator/restock/api/v1alpha1"
)

func TestEditsWaitForTheNextReview(t *testing.T) {
	w := newWorld(t, 10)
	w.count(50, 0)
	w.decides(0, 0, 50)
	w.count(0, 20*time.Hour)
	w.spec.LeadTime, w.spec.ReviewPeriod = "1d", "24h"
	w.rests(20 * time.Hour)
	equal(t, "the next review", w.Policy.Status.NextReviewTime.UTC(), monday.Add(day))
	w.decides(day, 20, 0)
}

func TestAnExtraReviewOrdersOnlyAFurtherNeed(t *testing.T) {
	w := newWorld(t, 10)
	w.spec.OrderTracking = v1alpha1.TrackingConfirmed
	first := w.decides(0, 10, 0).ID
	w.request("once")
	w.decides(time.Minute, 0, 10)
	w.rests(2 * time.Minute)
	w.count(-4, 3*time.Minute)
	w.request("hello")
	// The hash is the start of SHA-256("hello"). Stored orders depend on this form.
	equal(t, "the ID", w.decides(3*time.Minute, 4, 6).ID, "widget-1d-20260105-r2cf24dba5fb0")
	w.wantState(first, v1alpha1.OrderProposed)
	w.decides(day, 24, -14)
	w.rests(day + time.Minute)
}

func TestASuspendedPolicyOrdersNothing(t *testing.T) {
	w := newWorld(t, 10)
	w.decides(0, 10, 0)
	w.spec.Suspend = true
	w.request("now")
	w.rests(3 * day)
	if w.state().Reason != v1alpha1.ReasonSuspended || w.Policy.Status.NextReviewTime != nil || !w.last.WakeAt.IsZero() {
		t.Errorf("%+v", w.last)
	}
	w.spec.Suspend = false
	w.decides(3*day, 30, -20)
	w.rests(3 * day)
	equal(t, "missedReviews", w.Policy.Status.MissedReviews, 2)
}

func TestScheduleEditsNeitherReviewThePastNorOrderTwice(t *testing.T) {
	const now = day + 3*time.Hour
	for name, c := range map[string]struct {
		edit func(*v1alpha1.InventoryPolicySpec)
		// id is that of the review made at once, if any.
		id                 string
		quantity, position int64
		next               time.Duration
	}{
		"a later offset":    {edit: func(s *v1alpha1.InventoryPolicySpec) { s.ReviewOffset = "6h" }, next: 2*day + 6*time.Hour},
		"an earlier offset": {edit: func(s *v1alpha1.InventoryPolicySpec) { s.ReviewOffset = "1h" }, next: 2*day + time.Hour},
		"a zone behind":     {edit: func(s *v1alpha1.InventoryPolicySpec) { s.TimeZone = "America/New_York" }, next: 2*day + 5*time.Hour},
		"a zone ahead":      {edit: func(s *v1alpha1.InventoryPolicySpec) { s.TimeZone = "Asia/Tokyo" }, next: 2*day - 9*time.Hour},
		"a longer period":   {func(s *v1alpha1.InventoryPolicySpec) { s.ReviewPeriod = "1w" }, "widget-1w-20260105", 50, 10, 7 * day},
	} {
		for _, statusLost := range []bool{false, true} {
			t.Run(name, func(t *testing.T) {
				w := newWorld(t, 10)
				w.count(0, day)
				today := w.decides(day, 10, 0).ID
				c.edit(w.spec)
				if statusLost {
					w.Policy.Status = v1alpha1.InventoryPolicyStatus{}
				}
				if c.id != "" {
					equal(t, "the ID", w.decides(now, c.quantity, c.position).ID, c.id)
				} else {
					w.run(now)
					equal(t, "the ID", w.Policy.Status.Decision.ID, today)
				}
				w.wantState(today, v1alpha1.OrderProposed)
				equal(t, "the next review", w.Policy.Status.NextReviewTime.UTC(), monday.Add(c.next))
				w.rests(c.next - time.Second)
				equal(t, "missedReviews", w.Policy.Status.MissedReviews, 0)
			})
		}
	}
}

func TestALongerPeriodClosesTheOrdersOfEarlierDays(t *testing.T) {
	w := newWorld(t, 10)
	yesterday := w.decides(0, 10, 0).ID
	w.count(0, day)
	w.spec.ReviewPeriod = "1w"
	w.decides(day, 60, 0)
	w.wantState(yesterday, v1alpha1.OrderAssumed)
}

func TestOneReviewAPeriodThroughAYearInBerlin(t *testing.T) {
	for period, c := range map[v1alpha1.Period]struct {
		offset  v1alpha1.Span
		reviews int
	}{"1d": {"2h30m", 365}, "1mo": {"30d2h30m", 12}} {
		w := newWorld(t, 1)
		w.Forecast.Spec.Start = "2025-01-01"
		w.spec.ReviewPeriod, w.spec.ReviewOffset, w.spec.TimeZone = period, c.offset, "Europe/Berlin"
		w.run(12 * time.Hour)
		ids := map[string]bool{}
		for next := w.last.WakeAt.Sub(monday); next < 365*day+12*time.Hour; next = w.last.WakeAt.Sub(monday) {
			w.rests(next - time.Second)
			w.count(0, next)
			w.run(next)
			ids[w.Policy.Status.Decision.ID] = true
		}
		equal(t, "the number of reviews", len(ids), c.reviews)
		equal(t, "missedReviews", w.Policy.Status.MissedReviews, 0)
	}
}

func TestAWrongClockDoesNotFreezeThePolicy(t *testing.T) {
	w := newWorld(t, 10)
	w.count(99, 900*day)
	w.decides(900*day, 0, 99)
	w.count(0, 0)
	w.decides(0, 10, 0)
}

func TestAdoption(t *testing.T) {
	for name, lose := range map[string]func(w *world){
		"status is lost": func(w *world) { w.Policy.Status = v1alpha1.InventoryPolicyStatus{} },
		"and the inputs too": func(w *world) {
			w.Policy.Status, w.Forecast, w.spec.Stock = v1alpha1.InventoryPolicyStatus{}, nil, nil
		},
		"status says zero": func(w *world) {
			w.Policy.Status.Decision = &v1alpha1.Decision{ID: w.Orders[0].Name, DecidedAt: at(time.Second)}
		},
		"an old request comes back with a restore": func(w *world) {
			w.Policy.Status = v1alpha1.InventoryPolicyStatus{}
			w.request("last week")
		},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, 10)
			want := w.decides(0, 10, 0)
			w.count(-500, time.Hour)
			lose(w)
			w.run(time.Hour)
			w.rests(time.Hour)
			if len(w.Orders) != 1 || !equality.Semantic.DeepEqual(w.Policy.Status.Decision, want) {
				t.Errorf("%d orders; decision %+v, want %+v", len(w.Orders), w.Policy.Status.Decision, want)
			}
		})
	}
}

func TestAnExtraReviewsOrderIsAdoptedToo(t *testing.T) {
	w := newWorld(t, 10)
	w.decides(0, 10, 0)
	before := w.Policy.Status
	w.count(-4, 0)
	w.request("again")
	id := w.decides(0, 4, 6).ID
	w.Policy.Status = before
	w.run(time.Second)
	w.rests(time.Second)
	equal(t, "the ID", w.Policy.Status.Decision.ID, id)
	equal(t, "the number of orders", len(w.Orders), 2)
}

func TestAnOrderWithoutAGoodRecordIsAdoptedFromItsSpec(t *testing.T) {
	for _, record := range []string{"", "{", `{"id":"widget-1d-20260105","quantity":7}`, `{"id":"widget-1d-20260105","quantity":10}`} {
		w := newWorld(t, 10)
		w.order(w.decides(0, 10, 0).ID).Annotations[v1alpha1.DecisionAnnotation] = record
		w.Policy.Status = v1alpha1.InventoryPolicyStatus{}
		w.run(time.Hour)
		if d := w.Policy.Status.Decision; d.Quantity != 10 || d.Due == nil || d.InventoryPosition != nil {
			t.Errorf("record %q: %+v", record, d)
		}
	}
}

func TestOrdersForAnotherItemDoNotCount(t *testing.T) {
	w := newWorld(t, 10)
	w.decides(0, 10, 0)
	w.Policy.Status, w.spec.SKU = v1alpha1.InventoryPolicyStatus{}, "something else"
	w.stalls(time.Hour, v1alpha1.ReasonOrderNameTaken, `"widget"`)
	w.decides(day, 20, -10)
}

func TestLongNamesGiveValidDistinctOrders(t *testing.T) {
	seen := map[string]bool{}
	for _, name := range []string{strings.Repeat("a", 253), strings.Repeat("a", 252) + "b", strings.Repeat("a.", 126) + "a", "b" + strings.Repeat("a.", 125) + "a"} {
		w := newWorld(t, 10)
		w.Policy.Name, w.spec.ReviewPeriod, w.Forecast.Spec.Period = name, "100001s", "100001s"
		w.Forecast.Spec.Start = "2025-01-01"
		w.decides(0, 10, 0)
		w.count(-1, 0)
		w.request("more")
		w.decides(0, 1, 9)
		order := w.last.Create
		label := order.Labels[v1alpha1.PolicyLabel]
		if faults := append(validation.IsDNS1123Subdomain(order.Name), validation.IsValidLabelValue(label)...); len(faults) > 0 || seen[order.Name] || seen[label] {
			t.Errorf("%s, %s: %v", order.Name, label, faults)
		}
		seen[order.Name], seen[label] = true, true
	}
}

// With certain demand and a reading that never changes, the units bought can
// never run ahead of the demand up to the next review's delivery, whatever is
// lost, edited or asked for on the way.
func TestNoNeedIsBoughtTwice(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		w := newWorld(t, 10)
		w.Forecast.Spec.Start = "2025-01-01"
		w.spec.LeadTime = rapid.SampledFrom([]v1alpha1.Span{"0s", "1d", "3d"}).Draw(rt, "lead")
		lead := map[v1alpha1.Span]int64{"0s": 0, "1d": 1, "3d": 3}[w.spec.LeadTime]
		var now time.Duration
		var bought int64
		for range 40 {
			switch rapid.IntRange(0, 6).Draw(rt, "event") {
			case 0:
				w.Policy.Status = v1alpha1.InventoryPolicyStatus{}
			case 1:
				w.request(rapid.SampledFrom([]string{"", "a", "b"}).Draw(rt, "request"))
			case 2:
				w.spec.ReviewOffset = rapid.SampledFrom([]v1alpha1.Span{"0s", "6h", "22h"}).Draw(rt, "offset")
			case 3:
				w.spec.TimeZone = rapid.SampledFrom([]string{"UTC", "Pacific/Auckland", "America/Los_Angeles"}).Draw(rt, "zone")
			default:
				now += time.Duration(rapid.IntRange(0, 40).Draw(rt, "hours")) * time.Hour
			}
			if w.run(now); w.last.Create != nil {
				bought += w.last.Create.Spec.Quantity
			}
			if need := 10 * (int64(now.Round(day)/day) + lead + 1); bought > need || w.state().Type != v1alpha1.ConditionReady {
				rt.Fatalf("after %s: %d bought, %d needed; %+v", now, bought, need, w.state())
			}
		}
	})
}

func TestAnExtraReviewAfterAnEditDoesNotReopenToday(t *testing.T) {
	w := newWorld(t, 10)
	w.count(50, day)
	w.decides(day, 0, 50)
	w.spec.ReviewOffset = "6h"
	w.request("hello")
	equal(t, "the ID", w.decides(day+time.Hour, 0, 50).ID, "widget-1d-20260106-r2cf24dba5fb0")
	w.count(0, day+2*time.Hour)
	w.rests(day + 6*time.Hour)
}
