// Package controllers holds one reconciler for each kind that has a status. A
// reconciler reads, calls pkg/review, and writes; it decides nothing itself.
package controllers

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"k8s.io/client-go/util/workqueue"
	"k8s.io/utils/clock"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/controller"
)

// The operator cannot write the spec of a policy or a forecast.
//
// +kubebuilder:rbac:groups=restock.dev,resources=demandforecasts;inventorypolicies,verbs=get;list;watch
// +kubebuilder:rbac:groups=restock.dev,resources=demandforecasts/status;inventorypolicies/status,verbs=update
// +kubebuilder:rbac:groups=restock.dev,resources=replenishmentorders,verbs=get;list;watch;create;patch;delete
// +kubebuilder:rbac:groups=events.k8s.io,resources=events,verbs=create;patch

// Options tunes the controllers. The zero value is ready to use.
type Options struct {
	// Clock tells the time and wakes policies for review. The default is the real one.
	Clock clock.WithDelayedExecution
	// ConcurrentReviews is how many policies are reconciled at once. The default is 4.
	ConcurrentReviews int
}

// Setup adds every controller to a manager whose scheme holds the restock.dev kinds.
func Setup(ctx context.Context, mgr ctrl.Manager, opts Options) error {
	if opts.Clock == nil {
		opts.Clock = clock.RealClock{}
	}
	opts.ConcurrentReviews = cmp.Or(opts.ConcurrentReviews, 4)
	if err := setupForecasts(mgr, opts); err != nil {
		return fmt.Errorf("setting up the DemandForecast controller: %w", err)
	}
	if err := setupPolicies(ctx, mgr, opts); err != nil {
		return fmt.Errorf("setting up the InventoryPolicy controller: %w", err)
	}
	return nil
}

// queueOptions retries at least twice a minute. The default backs off to 16
// minutes, which would hold up a purchase long after its fault has gone.
func queueOptions(workers int) controller.Options {
	return controller.Options{
		MaxConcurrentReconciles: workers,
		RateLimiter:             workqueue.NewTypedItemExponentialFailureRateLimiter[ctrl.Request](20*time.Millisecond, 30*time.Second),
	}
}
