---
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  annotations:
    controller-gen.kubebuilder.io/version: v0.23.0
  name: replenishmentorders.restock.dev
spec:
  group: restock.dev
  names:
    categories:
    - restock
    kind: ReplenishmentOrder
    listKind: ReplenishmentOrderList
    plural: replenishmentorders
    shortNames:
    - rord
    singular: replenishmentorder
  scope: Namespaced
  versions:
  - additionalPrinterColumns:
    - jsonPath: .spec.sku
      name: Item
      type: string
    - jsonPath: .spec.quantity
      name: Quantity
      type: integer
    - jsonPath: .spec.due
      name: Due
      type: string
    - jsonPath: .spec.state
      name: State
      type: string
    - jsonPath: .spec.policyName
      name: Policy
      priority: 1
      type: string
    - jsonPath: .spec.receivedAt
      name: Received
      priority: 1
      type: string
    - jsonPath: .metadata.creationTimestamp
      name: Age
      type: date
    name: v1alpha1
    schema:
      openAPIV3Schema:
        description: ReplenishmentOrder is one decision to buy. The operator creates
          it, and a consumer may place, receive or cancel it.
        properties:
          apiVersion:
            description: |-
              APIVersion defines the versioned schema of this representation of an object.
              Servers should convert recognized schemas to the latest internal value, and
              may reject unrecognized values.
              More info: https://git.k8s.io/community/contributors/devel/sig-architecture/api-conventions.md#resources
            type: string
          kind:
            description: |-
              Kind is a string value representing the REST resource this object represents.
              Servers may infer this from the endpoint the client submits requests to.
              Cannot be updated.
              In CamelCase.
              More info: https://git.k8s.io/community/contributors/devel/sig-architecture/api-conventions.md#types-kinds
            type: string
          metadata:
            type: object
          spec:
            description: spec is the order and its state. There is no status, so that
              a restore loses nothing.
            properties:
              decidedAt:
                description: decidedAt is when the review was made. It cannot change.
                format: date-time
                pattern: ^(19[7-9][0-9]|2[0-9]{3})-[0-9]{2}-[0-9]{2}T([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\.[0-9]{1,9})?(Z|[+-]([01][0-9]|2[0-3]):[0-5][0-9])$
                type: string
                x-kubernetes-validations:
                - message: decidedAt cannot change
                  rule: self == oldSelf
              due:
                description: due is when the units should arrive. A consumer may move
                  it.
                format: date-time
                pattern: ^(19[7-9][0-9]|2[0-9]{3})-[0-9]{2}-[0-9]{2}T([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\.[0-9]{1,9})?(Z|[+-]([01][0-9]|2[0-3]):[0-5][0-9])$
                type: string
              policyName:
                description: policyName names the InventoryPolicy that made the order.
                  It cannot change.
                maxLength: 253
                minLength: 1
                type: string
                x-kubernetes-validations:
                - message: policyName cannot change
                  rule: self == oldSelf
              quantity:
                description: quantity is the units to buy. It cannot change.
                format: int64
                maximum: 1000000000000
                minimum: 1
                type: integer
                x-kubernetes-validations:
                - message: 'quantity cannot change: cancel the order, or report what
                    came in receivedQuantity'
                  rule: self == oldSelf
              receivedAt:
                description: receivedAt is when the units arrived, such as "2026-01-07T09:00:00Z".
                  The state Received needs it.
                format: date-time
                pattern: ^(19[7-9][0-9]|2[0-9]{3})-[0-9]{2}-[0-9]{2}T([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\.[0-9]{1,9})?(Z|[+-]([01][0-9]|2[0-3]):[0-5][0-9])$
                type: string
              receivedQuantity:
                description: receivedQuantity is the units that arrived. The default
                  is quantity.
                format: int64
                maximum: 1000000000000
                minimum: 0
                type: integer
              sku:
                description: sku is the item's code. It cannot change.
                maxLength: 253
                minLength: 1
                type: string
                x-kubernetes-validations:
                - message: sku cannot change
                  rule: self == oldSelf
              state:
                default: Proposed
                description: |-
                  state starts as Proposed. A consumer sets Placed to claim the order, then
                  Received or Cancelled. The operator turns an order that is due and still
                  Proposed into Assumed or Lapsed.
                enum:
                - Proposed
                - Placed
                - Received
                - Cancelled
                - Assumed
                - Lapsed
                type: string
                x-kubernetes-validations:
                - messageExpression: 'oldSelf == ''Placed'' ? ''a Placed order can
                    only become Received or Cancelled'' : ''the order is closed, so
                    its state cannot change: look for a newer Proposed order'''
                  rule: self == oldSelf || oldSelf == 'Proposed' || (oldSelf == 'Placed'
                    && self in ['Received', 'Cancelled'])
            required:
            - decidedAt
            - due
            - policyName
            - quantity
            - sku
            type: object
            x-kubernetes-validations:
            - fieldPath: .receivedAt
              message: 'say when the order arrived: set receivedAt together with the
                state Received'
              rule: self.state != 'Received' || has(self.receivedAt)
            - fieldPath: .state
              message: 'receivedAt and receivedQuantity count only with the state
                Received: set it too, or remove them'
              rule: self.state == 'Received' || !(has(self.receivedAt) || has(self.receivedQuantity))
        required:
        - spec
        type: object
    selectableFields:
    - jsonPath: .spec.state
    - jsonPath: .spec.policyName
    served: true
    storage: true
    subresources: {}
