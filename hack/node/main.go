//go:build linux

package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"
)

const (
	initName       = "node-init"
	supervisorName = "node-supervisor"
	pauseName      = "pause"
)

func main() {
	// SIGPIPE is caught so that `make e2e | head` cleans up too.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGPIPE)
	var err error
	switch filepath.Base(os.Args[0]) {
	case initName:
		err = runInit(scratch(os.Args[1]))
	case supervisorName:
		err = supervise(ctx, scratch(os.Args[1]))
	case pauseName:
		<-ctx.Done()
	default:
		err = launch(ctx, os.Args[1:])
	}
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "node:", err)
		os.Exit(1)
	}
}
