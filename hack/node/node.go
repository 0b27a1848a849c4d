//go:build linux

package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"syscall"
)

// The descriptors that the launcher hands to init, and init to the supervisor.
const (
	listenerFD = 3 + iota // a socket on the host's loopback
	readyFD               // a pipe that takes one byte when the node is ready
)

var errNodeEnded = errors.New("the node ended early")

// A node is the launcher's hold on the namespaces.
type node struct {
	lifeline io.Closer
	ready    *os.File
	ended    chan struct{}
	dir      scratch
}

func startNode(dir scratch) (*node, error) {
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		return nil, err
	}
	defer listener.Close() //nolint:errcheck // The node has its own copy.
	if err := writeConfig(dir, listener.Addr().String()); err != nil {
		return nil, err
	}
	socket, err := listener.File()
	if err != nil {
		return nil, err
	}
	defer socket.Close()
	ready, announce, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer announce.Close()

	cmd := self(initName, dir)
	cmd.ExtraFiles = []*os.File{socket, announce}
	cmd.SysProcAttr = &syscall.SysProcAttr{
		Cloneflags: syscall.CLONE_NEWNET | syscall.CLONE_NEWNS | syscall.CLONE_NEWPID | syscall.CLONE_NEWIPC | syscall.CLONE_NEWUTS,
		// Ctrl-C must leave the cluster up for whatever is cleaning up in it.
		Setsid: true,
	}
	lifeline, err := cmd.StdinPipe()
	if err != nil {
		return nil, err
	}
	if err := cmd.Start(); err != nil {
		return nil, fmt.Errorf("making namespaces, which in a container needs it to be privileged: %w", err)
	}
	n := &node{lifeline: lifeline, ready: ready, ended: make(chan struct{}), dir: dir}
	go func() {
		defer close(n.ended)
		_ = cmd.Wait() // Init prints its own errors.
	}()
	return n, nil
}

func (n *node) awaitReady(ctx context.Context) error {
	defer n.ready.Close()
	defer context.AfterFunc(ctx, func() { n.ready.Close() })()
	_, err := n.ready.Read(make([]byte, 1))
	switch {
	case ctx.Err() != nil:
		return errInterrupted
	case err != nil:
		return errNodeEnded
	}
	return nil
}

// stop ends init. The kernel then kills every process of the node, and drops its mounts and network.
func (n *node) stop() error {
	_ = n.lifeline.Close() // It is already closed if init has ended.
	<-n.ended
	return removeCgroups(n.dir.name())
}
