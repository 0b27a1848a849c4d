//go:build linux

package main

import (
	"context"
	"io"
	"net"
	"os"
	"os/exec"
)

// These addresses exist only inside the node, which has no link to the outside.
const (
	bridge        = "restock0"
	nodeIP        = "10.244.0.1"
	podSubnet     = "10.244.0.0/24"
	serviceSubnet = "10.96.0.0/24"
	// apiIP is the address of the Service `kubernetes`. The API server listens
	// on it directly, so that the node needs no kube-proxy.
	apiIP   = "10.96.0.1"
	apiPort = "443"
)

func createNetwork(ctx context.Context) error {
	for _, args := range [][]string{
		{"link", "set", "lo", "up"},
		// Without an address of its own, a bridge takes a new one as pods come and go.
		{"link", "add", bridge, "address", "02:00:00:00:00:01", "type", "bridge"},
		{"address", "add", nodeIP + "/24", "dev", bridge},
		{"address", "add", apiIP + "/32", "dev", bridge},
		{"link", "set", bridge, "up"},
	} {
		if _, err := output(exec.CommandContext(ctx, "ip", args...)); err != nil {
			return err
		}
	}
	return nil
}

// forwardToAPI relays the connections of the launcher's socket, which stays on the
// host's loopback wherever it is used, to the API server.
func forwardToAPI(socket *os.File) error {
	listener, err := net.FileListener(socket)
	if err != nil {
		return err
	}
	for {
		client, err := listener.Accept()
		if err != nil {
			return err
		}
		go relay(client)
	}
}

// relay reports nothing: the client sees any failure as a closed connection.
func relay(client net.Conn) {
	defer func() { _ = client.Close() }()
	server, err := net.Dial("tcp", net.JoinHostPort(apiIP, apiPort))
	if err != nil {
		return
	}
	go func() {
		_, _ = io.Copy(server, client)
		_ = server.Close()
	}()
	_, _ = io.Copy(client, server)
}
