package v1alpha1

import metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

const (
	// PolicyLabel on an order holds its policy's name, shortened with a hash if that is over 63 characters.
	PolicyLabel = "restock.dev/policy"
	// DecisionAnnotation on an order holds its Decision as JSON, from which a lost status is rebuilt.
	DecisionAnnotation = "restock.dev/decision"
)

// OrderState is how far an order has got.
//
// +kubebuilder:validation:Enum=Proposed;Placed;Received;Cancelled;Assumed;Lapsed
type OrderState string

const (
	// OrderProposed is a new order, open to claim. It counts as inbound.
	OrderProposed OrderState = "Proposed"
	// OrderPlaced was claimed by a consumer. It counts as inbound, however late.
	OrderPlaced OrderState = "Placed"
	// OrderReceived counts as receivedQuantity, arrived at receivedAt.
	OrderReceived OrderState = "Received"
	// OrderCancelled counts as nothing.
	OrderCancelled OrderState = "Cancelled"
	// OrderAssumed went unclaimed under TrackingAssumed. It counts as arrived when due.
	OrderAssumed OrderState = "Assumed"
	// OrderLapsed went unclaimed under TrackingConfirmed. It counts as nothing.
	OrderLapsed OrderState = "Lapsed"
)

// ReplenishmentOrder is one decision to buy. The operator creates it, and a consumer may place, receive or cancel it.
//
// +kubebuilder:object:root=true
// +kubebuilder:resource:shortName=rord,categories=restock
// +kubebuilder:selectablefield:JSONPath=`.spec.state`
// +kubebuilder:selectablefield:JSONPath=`.spec.policyName`
// +kubebuilder:printcolumn:name="Item",type=string,JSONPath=`.spec.sku`
// +kubebuilder:printcolumn:name="Quantity",type=integer,JSONPath=`.spec.quantity`
// +kubebuilder:printcolumn:name="Due",type=string,JSONPath=`.spec.due`
// +kubebuilder:printcolumn:name="State",type=string,JSONPath=`.spec.state`
// +kubebuilder:printcolumn:name="Policy",type=string,JSONPath=`.spec.policyName`,priority=1
// +kubebuilder:printcolumn:name="Received",type=string,JSONPath=`.spec.receivedAt`,priority=1
// +kubebuilder:printcolumn:name="Age",type=date,JSONPath=`.metadata.creationTimestamp`
type ReplenishmentOrder struct {
	metav1.TypeMeta   `json:",inline"`
	metav1.ObjectMeta `json:"metadata,omitempty"`

	// spec is the order and its state. There is no status, so that a restore loses nothing.
	// +required
	Spec ReplenishmentOrderSpec `json:"spec"`
}

// ReplenishmentOrderSpec is what to buy, and how far that has got.
//
// +kubebuilder:validation:XValidation:rule="self.state != 'Received' || has(self.receivedAt)",message="say when the order arrived: set receivedAt together with the state Received",fieldPath=".receivedAt"
// +kubebuilder:validation:XValidation:rule="self.state == 'Received' || !(has(self.receivedAt) || has(self.receivedQuantity))",message="receivedAt and receivedQuantity count only with the state Received: set it too, or remove them",fieldPath=".state"
type ReplenishmentOrderSpec struct {
	// policyName names the InventoryPolicy that made the order. It cannot change.
	// +kubebuilder:validation:MinLength=1
	// +kubebuilder:validation:MaxLength=253
	// +kubebuilder:validation:XValidation:rule="self == oldSelf",message="policyName cannot change"
	// +required
	PolicyName string `json:"policyName"`

	// sku is the item's code. It cannot change.
	// +kubebuilder:validation:MinLength=1
	// +kubebuilder:validation:MaxLength=253
	// +kubebuilder:validation:XValidation:rule="self == oldSelf",message="sku cannot change"
	// +required
	SKU string `json:"sku"`

	// quantity is the units to buy. It cannot change.
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=1000000000000
	// +kubebuilder:validation:XValidation:rule="self == oldSelf",message="quantity cannot change: cancel the order, or report what came in receivedQuantity"
	// +required
	Quantity int64 `json:"quantity"`

	// decidedAt is when the review was made. It cannot change.
	// +kubebuilder:validation:Type=string
	// +kubebuilder:validation:Format=date-time
	// +kubebuilder:validation:Pattern=`^(19[7-9][0-9]|2[0-9]{3})-[0-9]{2}-[0-9]{2}T([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\.[0-9]{1,9})?(Z|[+-]([01][0-9]|2[0-3]):[0-5][0-9])$`
	// +kubebuilder:validation:XValidation:rule="self == oldSelf",message="decidedAt cannot change"
	// +required
	DecidedAt metav1.Time `json:"decidedAt"`

	// due is when the units should arrive. A consumer may move it.
	// +kubebuilder:validation:Type=string
	// +kubebuilder:validation:Format=date-time
	// +kubebuilder:validation:Pattern=`^(19[7-9][0-9]|2[0-9]{3})-[0-9]{2}-[0-9]{2}T([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\.[0-9]{1,9})?(Z|[+-]([01][0-9]|2[0-3]):[0-5][0-9])$`
	// +required
	Due metav1.Time `json:"due"`

	// state starts as Proposed. A consumer sets Placed to claim the order, then
	// Received or Cancelled. The operator turns an order that is due and still
	// Proposed into Assumed or Lapsed.
	// +kubebuilder:validation:XValidation:rule="self == oldSelf || oldSelf == 'Proposed' || (oldSelf == 'Placed' && self in ['Received', 'Cancelled'])",messageExpression="oldSelf == 'Placed' ? 'a Placed order can only become Received or Cancelled' : 'the order is closed, so its state cannot change: look for a newer Proposed order'"
	// +kubebuilder:default=Proposed
	// +optional
	State OrderState `json:"state,omitempty"`

	// receivedAt is when the units arrived, such as "2026-01-07T09:00:00Z". The state Received needs it.
	// +kubebuilder:validation:Type=string
	// +kubebuilder:validation:Format=date-time
	// +kubebuilder:validation:Pattern=`^(19[7-9][0-9]|2[0-9]{3})-[0-9]{2}-[0-9]{2}T([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\.[0-9]{1,9})?(Z|[+-]([01][0-9]|2[0-3]):[0-5][0-9])$`
	// +optional
	ReceivedAt *metav1.Time `json:"receivedAt,omitempty"`

	// receivedQuantity is the units that arrived. The default is quantity.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1000000000000
	// +optional
	ReceivedQuantity *int64 `json:"receivedQuantity,omitempty"`
}

// ReplenishmentOrderList is a list of ReplenishmentOrders.
//
// +kubebuilder:object:root=true
type ReplenishmentOrderList struct {
	metav1.TypeMeta `json:",inline"`
	metav1.ListMeta `json:"metadata,omitempty"`
	Items           []ReplenishmentOrder `json:"items"`
}
