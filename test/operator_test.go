package test

import (
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"github.com/go-logr/logr"
	ctrl "sigs.k8s.io/controller-runtime"

	"github.com/restock-operator/restock/internal/controlplane"
)

func TestTheOperatorCommand(t *testing.T) {
	ctrl.SetLogger(logr.Discard())
	plane, err := controlplane.Start(t.Context(), ".")
	if err != nil {
		t.Fatal(err)
	}
	defer func() {
		if err := plane.Stop(); err != nil {
			t.Error(err)
		}
	}()
	kubectl := func(args string) string { return output(t, plane.Kubectl(t.Context(), strings.Fields(args)...)) }
	operator := func(args ...string) *exec.Cmd {
		return exec.CommandContext(t.Context(), "bin/restock", append([]string{"operator", "--health-probe-bind-address=0"}, args...)...)
	}

	leader := operator("--kubeconfig", plane.AdminKubeconfig, "--leader-elect")
	if err := leader.Start(); err != nil {
		t.Fatal(err)
	}
	kubectl("apply -f config/samples/widget.yaml")
	kubectl("wait --for=condition=Ready inventorypolicy/widget --timeout=60s")
	if holder := kubectl("get lease operator.restock.dev -o jsonpath={.spec.holderIdentity}"); holder == "" {
		t.Error("nobody holds the lease")
	}
	if err := leader.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	if err := leader.Wait(); err != nil {
		t.Errorf("after SIGTERM: %v", err)
	}

	kubectl("delete -k config/crd")
	noCluster := operator()
	noCluster.Env = []string{"KUBECONFIG=" + os.DevNull}
	for want, cmd := range map[string]*exec.Cmd{
		"kubectl apply -k config/crd": operator("--kubeconfig", plane.AdminKubeconfig),
		"no cluster is configured":    noCluster,
	} {
		if out, err := cmd.CombinedOutput(); err == nil || !strings.Contains(string(out), want) {
			t.Errorf("got %v: %s; want %q", err, out, want)
		}
	}
}
