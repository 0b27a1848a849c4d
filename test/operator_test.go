package test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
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
	followTheReadme(t, plane)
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

// followTheReadme applies the README's item and reports its stock, again and again, as Git and a feed would.
func followTheReadme(t *testing.T, plane *controlplane.ControlPlane) {
	t.Helper()
	readme, err := os.ReadFile("README.md")
	if err != nil {
		t.Fatal(err)
	}
	blocks := regexp.MustCompile("(?s)```yaml\n(.*?)```.*?```sh\n(.*?)```").FindSubmatch(readme)
	script := fmt.Sprintf("set -e; for again in 1 2 3; do kubectl apply -f - <<'END'\n%sEND\n%s done", blocks[1], blocks[2])
	kubectl := plane.Kubectl(t.Context(), "wait", "--for=jsonpath={.status.decision.inventoryPosition}=40", "invp/widget", "--timeout=60s")
	shell := exec.CommandContext(t.Context(), "sh", "-c", script)
	shell.Env = slices.Concat(kubectl.Env, []string{"PATH=" + filepath.Dir(kubectl.Path) + ":" + os.Getenv("PATH")})
	output(t, shell)
	output(t, kubectl)
}
