// Package v1alpha1 holds the kinds of the restock.dev API.
//
// +kubebuilder:object:generate=true
// +groupName=restock.dev
package v1alpha1

import (
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/runtime/schema"
)

// GroupVersion is the group and version of these kinds.
var GroupVersion = schema.GroupVersion{Group: "restock.dev", Version: "v1alpha1"}

// AddToScheme registers these kinds.
func AddToScheme(scheme *runtime.Scheme) error {
	scheme.AddKnownTypes(GroupVersion,
		&DemandForecast{}, &DemandForecastList{},
		&Experiment{}, &ExperimentList{},
		&InventoryPolicy{}, &InventoryPolicyList{},
		&ReplenishmentOrder{}, &ReplenishmentOrderList{},
	)
	metav1.AddToGroupVersion(scheme, GroupVersion)
	return nil
}
