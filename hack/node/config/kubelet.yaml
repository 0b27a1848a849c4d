apiVersion: kubelet.config.k8s.io/v1beta1
kind: KubeletConfiguration
containerRuntimeEndpoint: "unix://{{.Socket}}"
volumePluginDir: /var/lib/kubelet/volume-plugins

# Only the API server and the node's own pods can reach this address.
address: "{{.NodeIP}}"
authentication:
  anonymous: {enabled: true}
  webhook: {enabled: false}
authorization: {mode: AlwaysAllow}

# The kubelet is a guest on this machine: it takes the host as it is.
failCgroupV1: false
failSwapOn: false
cgroupDriver: cgroupfs
cgroupsPerQOS: false
enforceNodeAllocatable: []
oomScoreAdj: 0
makeIPTablesUtilChains: false
resolvConf: ""
# Nothing answers there, but with no address every pod would get a warning.
clusterDNS: ["{{.NodeIP}}"]

# An image that was collected could not be pulled again.
imageGCHighThresholdPercent: 100
evictionHard: {memory.available: 100Mi}
