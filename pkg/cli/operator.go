package cli

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"net/http"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"k8s.io/apimachinery/pkg/api/meta"
	"k8s.io/klog/v2"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/cache"
	"sigs.k8s.io/controller-runtime/pkg/healthz"
	"sigs.k8s.io/controller-runtime/pkg/log/zap"
	metricsserver "sigs.k8s.io/controller-runtime/pkg/metrics/server"

	"github.com/restock-operator/restock/controllers"
)

type operatorFlags struct {
	kubeconfig        string
	leaderElect       bool
	electionNamespace string
	metricsAddress    string
	probeAddress      string
	concurrentReviews int
	workerImage       string
	logging           zap.Options
}

func newOperatorCommand() *cobra.Command {
	var f operatorFlags
	cmd := &cobra.Command{
		Use:   "operator",
		Short: "Run the controllers",
		Long:  "Run the controllers, for every namespace, until interrupted. The CRDs must be installed.",
		Example: `  kubectl apply -k config/crd
  restock operator --kubeconfig ./kubeconfig`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if f.concurrentReviews < 1 {
				return fmt.Errorf("--concurrent-reviews is %d: use 1 or more", f.concurrentReviews)
			}
			logger := zap.New(zap.UseFlagOptions(&f.logging), zap.WriteTo(cmd.ErrOrStderr()))
			ctrl.SetLogger(logger)
			klog.SetLogger(logger)
			ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
			defer stop()
			return runOperator(ctx, f)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&f.kubeconfig, "kubeconfig", "", "path to a kubeconfig (default $KUBECONFIG, then ~/.kube/config, then the pod's service account)")
	flags.BoolVar(&f.leaderElect, "leader-elect", false, "review only while holding a lease, so that several replicas can run")
	flags.StringVar(&f.electionNamespace, "leader-election-namespace", "", "namespace of the lease (default the kubeconfig's, or the pod's)")
	flags.StringVar(&f.metricsAddress, "metrics-bind-address", "0", "address of the metrics endpoint, plain HTTP; 0 turns it off")
	flags.StringVar(&f.probeAddress, "health-probe-bind-address", ":8081", "address of /healthz and /readyz; 0 turns them off")
	flags.IntVar(&f.concurrentReviews, "concurrent-reviews", 4, "how many policies to review at once")
	flags.StringVar(&f.workerImage, "worker-image", os.Getenv("RESTOCK_WORKER_IMAGE"), "this program's image, for the pods of Experiments (default $RESTOCK_WORKER_IMAGE)")
	logFlags := flag.NewFlagSet("", flag.ContinueOnError)
	f.logging.BindFlags(logFlags)
	flags.AddGoFlagSet(logFlags)
	return cmd
}

func runOperator(ctx context.Context, f operatorFlags) error {
	mgr, err := newManager(f)
	if err != nil {
		return err
	}
	if err := controllers.Setup(ctx, mgr, controllers.Options{ConcurrentReviews: f.concurrentReviews, WorkerImage: f.workerImage}); meta.IsNoMatchError(err) {
		return fmt.Errorf("the CRDs are not installed: run 'kubectl apply -k config/crd' (%w)", err)
	} else if err != nil {
		return err
	}
	if err := mgr.AddHealthzCheck("ping", healthz.Ping); err != nil {
		return err
	}
	if err := mgr.AddReadyzCheck("cache", cacheSynced(mgr.GetCache())); err != nil {
		return err
	}
	return mgr.Start(ctx)
}

func newManager(f operatorFlags) (ctrl.Manager, error) {
	c, err := loadCluster(f.kubeconfig)
	if err != nil {
		return nil, err
	}
	caching, err := controllers.CacheOptions()
	if err != nil {
		return nil, err
	}
	return ctrl.NewManager(c.config, ctrl.Options{
		Scheme:                        c.scheme,
		Cache:                         caching,
		Metrics:                       metricsserver.Options{BindAddress: f.metricsAddress},
		HealthProbeBindAddress:        f.probeAddress,
		LeaderElection:                f.leaderElect,
		LeaderElectionID:              "operator.restock.dev",
		LeaderElectionNamespace:       cmp.Or(f.electionNamespace, c.namespace),
		LeaderElectionReleaseOnCancel: true,
	})
}

// cacheSynced fails until the operator has been able to list its kinds.
func cacheSynced(c cache.Cache) healthz.Checker {
	return func(req *http.Request) error {
		ctx, cancel := context.WithTimeout(req.Context(), 500*time.Millisecond)
		defer cancel()
		if !c.WaitForCacheSync(ctx) {
			return errors.New("the cache has not synced")
		}
		return nil
	}
}
