package controllers

import (
	"context"
	"errors"
	"fmt"

	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"k8s.io/apimachinery/pkg/api/meta"
	"k8s.io/apimachinery/pkg/runtime"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/handler"
)

var errGone = errors.New("the object is deleted")

// getAlive returns errGone for an object that is deleted, or being deleted.
func getAlive(ctx context.Context, from client.Reader, key client.ObjectKey, object client.Object) error {
	if err := from.Get(ctx, key, object); apierrors.IsNotFound(err) || object.GetDeletionTimestamp() != nil {
		return errGone
	} else if err != nil {
		return fmt.Errorf("reading %s: %w", key, err)
	}
	return nil
}

// ignoreOvertaken drops the error of a write to an object that has since changed
// or gone. The watch brings that change, and with it another reconcile.
func ignoreOvertaken(err error) error {
	if apierrors.IsConflict(err) {
		return nil
	}
	return client.IgnoreNotFound(err)
}

func index[T client.Object](ctx context.Context, mgr ctrl.Manager, kind T, field string, values func(T) []string) error {
	return mgr.GetFieldIndexer().IndexField(ctx, kind, field, func(object client.Object) []string {
		if typed, ok := object.(T); ok {
			return values(typed)
		}
		return nil
	})
}

// lookUp maps a changed object to those in its namespace whose indexed field holds its key.
func lookUp(mgr ctrl.Manager, kind client.ObjectList, field string, key func(client.Object) string) handler.MapFunc {
	return func(ctx context.Context, changed client.Object) (requests []ctrl.Request) {
		list, _ := kind.DeepCopyObject().(client.ObjectList)
		err := mgr.GetClient().List(ctx, list, client.InNamespace(changed.GetNamespace()), client.MatchingFields{field: key(changed)}, client.UnsafeDisableDeepCopy)
		if err == nil {
			err = meta.EachListItem(list, func(item runtime.Object) error {
				if object, ok := item.(client.Object); ok {
					requests = append(requests, ctrl.Request{NamespacedName: client.ObjectKeyFromObject(object)})
				}
				return nil
			})
		}
		if err != nil {
			ctrl.LoggerFrom(ctx).Error(err, "Could not find what depends on an object", "object", client.ObjectKeyFromObject(changed))
		}
		return requests
	}
}
