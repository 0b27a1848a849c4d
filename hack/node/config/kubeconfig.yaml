apiVersion: v1
kind: Config
current-context: restock-node
contexts:
- name: restock-node
  context: {cluster: restock-node, user: admin}
clusters:
- name: restock-node
  cluster:
    server: "https://{{.Server}}"
    certificate-authority: "{{.Dir}}/api.crt"
users:
- name: admin
  user:
    token: "{{.Token}}"
