//go:build linux

package main

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
)

// A scratch is the folder that holds all of one node's files on the host.
type scratch string

func newScratch() (scratch, error) {
	parent, err := filepath.Abs(os.TempDir())
	if err != nil {
		return "", err
	}
	path, err := os.MkdirTemp(parent, "restock-node-")
	if err != nil {
		return "", err
	}
	dir := scratch(path)
	for _, name := range []string{"cni", "images", "logs", "sysctls", "tmp"} {
		if err := os.Mkdir(dir.path(name), 0o700); err != nil {
			return "", errors.Join(err, os.RemoveAll(path))
		}
	}
	return dir, nil
}

func (s scratch) path(names ...string) string {
	return filepath.Join(string(s), filepath.Join(names...))
}

// name differs between nodes that run at the same time.
func (s scratch) name() string { return filepath.Base(string(s)) }

// kubeconfig reaches the API server from the host.
func (s scratch) kubeconfig() string { return s.path("kubeconfig") }

func (s scratch) kubectl(ctx context.Context, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, "bin/kubectl", args...)
	cmd.Env = append(os.Environ(), "KUBECONFIG="+s.kubeconfig(), "KUBECACHEDIR="+s.path("cache"), "KUBERC=off")
	return cmd
}
