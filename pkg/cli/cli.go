// Package cli is the restock command.
package cli

import (
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"
)

// Main runs the command line of this process, and returns its exit code.
func Main() int { return execute(context.Background(), newRootCommand(), os.Args[1:]) }

func execute(ctx context.Context, root *cobra.Command, args []string) int {
	root.SetArgs(args)
	err := root.ExecuteContext(ctx)
	if err == nil {
		return 0
	}
	for line := range strings.Lines(err.Error()) {
		fmt.Fprintln(root.ErrOrStderr(), "restock:", printable(strings.TrimSpace(line)))
	}
	return 1
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "restock",
		Short: "Decide what to reorder, in a cluster or from files",
		Example: `  restock decide -f config/samples
  restock operator --kubeconfig ./kubeconfig`,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see '%s --help'", err, cmd.CommandPath())
	})
	root.AddCommand(newDecideCommand(), newOperatorCommand())
	return root
}
