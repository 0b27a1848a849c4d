package controllers

import (
	"context"
	"errors"
	"fmt"
	"runtime"

	"k8s.io/utils/clock"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/restock-operator/restock/api/v1alpha1"
	"github.com/restock-operator/restock/pkg/review"
)

// policyReconciler reviews policies.
type policyReconciler struct {
	// client reads from the cache, and live from the API server.
	client client.Client
	live   client.Reader
	clock  clock.PassiveClock
	alarms *alarms
	events recorder
}

// Reconcile makes the policy's review if one is due, and keeps its status true.
func (r *policyReconciler) Reconcile(ctx context.Context, req ctrl.Request) (ctrl.Result, error) {
	in, err := r.read(ctx, r.client, req.NamespacedName)
	// A cache may lack the last order or the last decision, and a review made
	// without either would buy twice.
	if err == nil && review.Due(in) {
		in, err = r.read(ctx, r.live, req.NamespacedName)
	}
	if errors.Is(err, errGone) {
		r.alarms.clear(req)
		return ctrl.Result{}, nil
	} else if err != nil {
		return ctrl.Result{}, err
	}

	out, err := review.Run(ctx, in)
	if err != nil {
		return ctrl.Result{}, err
	}
	// A review that is already waiting follows from the status write. An alarm for
	// it would get round the backoff if that write fails.
	if out.WakeAt.IsZero() || out.WakeAt.After(in.Now) {
		r.alarms.set(req, out.WakeAt)
	}

	if out, err = r.writeOrders(ctx, in, out); err != nil {
		return r.retry(ctx, in, err)
	}
	if err := r.writeStatus(ctx, in.Policy, out); err != nil {
		return ctrl.Result{}, ignoreOvertaken(err)
	}
	r.prune(ctx, out.Prune)
	return ctrl.Result{}, nil
}

// read gathers a review's input.
func (r *policyReconciler) read(ctx context.Context, from client.Reader, key client.ObjectKey) (review.Input, error) {
	in := review.Input{Policy: &v1alpha1.InventoryPolicy{}, Workers: runtime.GOMAXPROCS(0)}
	// The time is taken first, so that no input is older than the decision says.
	in.Now = r.clock.Now()

	if err := getAlive(ctx, from, key, in.Policy); err != nil {
		return in, err
	}

	var err error
	if in.Forecast, err = getForecast(ctx, r.client, key.Namespace, in.Policy.Spec.ForecastRef.Name); err != nil {
		return in, err
	}

	var orders v1alpha1.ReplenishmentOrderList
	if err := from.List(ctx, &orders, client.InNamespace(key.Namespace), client.MatchingFields{orderPolicyField: key.Name}); err != nil {
		return in, fmt.Errorf("listing the orders: %w", err)
	}
	in.Orders = orders.Items
	return in, nil
}
