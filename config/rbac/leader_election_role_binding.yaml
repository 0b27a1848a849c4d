apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: restock-leader-election
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: restock-leader-election
subjects:
- kind: ServiceAccount
  name: restock-operator
