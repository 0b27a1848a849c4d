# Makes `images:` set the workers' image along with the operator's, in overlays too.
# A path to the variable itself would match every variable of every Deployment in an
# overlay, and rewrite any whose value is "restock".
images:
- kind: Deployment
  path: spec/template/metadata/annotations/restock.dev\/worker-image
