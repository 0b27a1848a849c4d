//go:build e2e

package e2e

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	corev1 "k8s.io/api/core/v1"
	"k8s.io/utils/ptr"

	"github.com/restock-operator/restock/api/v1alpha1"
)

const lease = "lease/operator.restock.dev"

// awaitLeader returns the operator's pod, once it is the only one and holds the lease.
func awaitLeader(t *testing.T) corev1.Pod {
	t.Helper()
	system := systemNamespace(t)
	var pods corev1.PodList
	eventually(t, 2*time.Minute, func() error {
		holder, err := system.try("get", lease, "-o", "jsonpath={.spec.holderIdentity}")
		if err != nil {
			return err
		}
		pods = corev1.PodList{}
		system.get(&pods, "pods", "-l", operatorPods)
		if len(pods.Items) != 1 {
			return fmt.Errorf("the operator has %d pods", len(pods.Items))
		}
		if pod := pods.Items[0]; !strings.HasPrefix(holder, pod.Name+"_") || pod.Status.Phase != corev1.PodRunning {
			return fmt.Errorf("%q holds the lease, and %s is %s", holder, pod.Name, pod.Status.Phase)
		}
		return nil
	})
	return pods.Items[0]
}

func TestTheOperatorDecidesTheSample(t *testing.T) {
	ns := newNamespace(t)
	ns.kubectl("apply", "-f", "config/samples/widget.yaml")
	ns.kubectl("wait", "--for=condition=Ready", "demandforecast/widget", "inventorypolicy/widget", "--timeout=2m")

	var policy v1alpha1.InventoryPolicy
	ns.get(&policy, "inventorypolicy/widget")
	decision := policy.Status.Decision
	// On every day of the week, the sample's 40 units fall short of the next three days' demand.
	if decision == nil || decision.Quantity == 0 {
		t.Fatalf("got the status %+v, want a decision to order", policy.Status)
	}
	var order v1alpha1.ReplenishmentOrder
	ns.get(&order, "replenishmentorder", decision.OrderName)
	if order.Spec.Quantity != decision.Quantity || order.Spec.SKU != "WID/001" {
		t.Errorf("got the order %+v for the decision %+v", order.Spec, decision)
	}
	ns.awaitEvent("OrderProposed")
}

func TestTheOperatorHoldsItsLease(t *testing.T) {
	system := systemNamespace(t)
	first := awaitLeader(t)
	system.awaitEvent("LeaderElection")
	renewed := func() string { return system.kubectl("get", lease, "-o", "jsonpath={.spec.renewTime}") }
	before := renewed()
	eventually(t, time.Minute, func() error {
		if renewed() == before {
			return fmt.Errorf("the lease was last renewed at %s", before)
		}
		return nil
	})

	system.kubectl("delete", "pod", first.Name)
	if second := awaitLeader(t); second.UID == first.UID {
		t.Errorf("%s still leads", first.Name)
	}
}

func TestTheOperatorRunsRestricted(t *testing.T) {
	level := systemNamespace(t).kubectl("get", "namespace", operatorNamespace, "-o", `jsonpath={.metadata.labels.pod-security\.kubernetes\.io/enforce}`)
	if level != "restricted" {
		t.Errorf("the namespace enforces %q", level)
	}
	// The kubelet starts no container as root under runAsNonRoot, and this one is running.
	pod := awaitLeader(t)
	if !ptr.Deref(pod.Spec.SecurityContext.RunAsNonRoot, false) {
		t.Error("the pod may run as root")
	}
	if !ptr.Deref(pod.Spec.Containers[0].SecurityContext.ReadOnlyRootFilesystem, false) {
		t.Error("the root file system is writable")
	}
	// Not every container runtime reports the user.
	if user := pod.Status.ContainerStatuses[0].User; user != nil && user.Linux != nil && user.Linux.UID == 0 {
		t.Error("the container runs as root")
	}
}

func TestTheOperatorMayDoLittleElse(t *testing.T) {
	account := "--as=system:serviceaccount:" + operatorNamespace + ":restock-operator"
	for _, action := range []string{"get secrets", "update inventorypolicies", "update leases/another", "create rolebindings"} {
		// kubectl fails when the answer is no.
		if answer, err := systemNamespace(t).try(append([]string{"auth", "can-i", account}, strings.Fields(action)...)...); !strings.HasPrefix(answer, "no") {
			t.Errorf("may it %s? %q, %v", action, answer, err)
		}
	}
}

func TestWorkersGetTheOperatorsImage(t *testing.T) {
	pod := awaitLeader(t)
	container := pod.Spec.Containers[0]
	if got := pod.Annotations["restock.dev/worker-image"]; got != container.Image {
		t.Errorf("the workers' image is %q, and the operator's %q", got, container.Image)
	}
	if !slices.ContainsFunc(container.Env, func(v corev1.EnvVar) bool {
		return v.Name == "RESTOCK_WORKER_IMAGE" && v.ValueFrom != nil && v.ValueFrom.FieldRef != nil &&
			v.ValueFrom.FieldRef.FieldPath == "metadata.annotations['restock.dev/worker-image']"
	}) {
		t.Errorf("RESTOCK_WORKER_IMAGE does not come from the annotation: %v", container.Env)
	}

	for _, ref := range []string{"registry.example:5000/shop/restock:v1", "registry.example/restock@sha256:" + strings.Repeat("a", 64)} {
		manifests, err := render(ref)
		if err != nil {
			t.Fatal(err)
		}
		for _, field := range []string{" image: ", " restock.dev/worker-image: "} {
			if !strings.Contains(manifests, field+ref+"\n") {
				t.Errorf("an overlay does not set%s%s", field, ref)
			}
		}
	}
}
