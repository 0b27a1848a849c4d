apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: restock-leader-election
rules:
# RBAC cannot limit a create to one name.
- apiGroups: [coordination.k8s.io]
  resources: [leases]
  verbs: [create]
- apiGroups: [coordination.k8s.io]
  resources: [leases]
  resourceNames: [operator.restock.dev]
  verbs: [get, update]
# A new leader announces itself with an event of the core group.
- apiGroups: [""]
  resources: [events]
  verbs: [create, patch]
