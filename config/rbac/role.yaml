---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: restock-operator
rules:
- apiGroups:
  - events.k8s.io
  resources:
  - events
  verbs:
  - create
  - patch
- apiGroups:
  - restock.dev
  resources:
  - demandforecasts
  - inventorypolicies
  verbs:
  - get
  - list
  - watch
- apiGroups:
  - restock.dev
  resources:
  - demandforecasts/status
  - inventorypolicies/status
  verbs:
  - update
- apiGroups:
  - restock.dev
  resources:
  - replenishmentorders
  verbs:
  - create
  - delete
  - get
  - list
  - patch
  - watch
