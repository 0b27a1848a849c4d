apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
- bases/restock.dev_demandforecasts.yaml
- bases/restock.dev_experiments.yaml
- bases/restock.dev_inventorypolicies.yaml
- bases/restock.dev_replenishmentorders.yaml
