//go:build !linux

package main

import (
	"fmt"
	"os"
)

func main() {
	fmt.Fprintln(os.Stderr, "node: the local node needs Linux. To test another cluster: make e2e E2E_KUBECONFIG=path E2E_IMAGE=ref")
	os.Exit(1)
}
