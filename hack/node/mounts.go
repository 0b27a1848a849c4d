//go:build linux

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// privateFolders are where the cluster's programs write, whatever they are told.
var privateFolders = []string{"/run", "/var/lib", "/var/log"}

// machineSysctls belong to no namespace, and the kubelet sets them when it starts.
var machineSysctls = []string{
	"vm/overcommit_memory", "vm/panic_on_oom",
	"kernel/panic", "kernel/panic_on_oops",
	"kernel/keys/root_maxkeys", "kernel/keys/root_maxbytes",
}

// isolateMounts gives the node its own view of all that it would otherwise change on the host.
func isolateMounts(dir scratch) error {
	// Private cuts the tie to the host's mounts. The kubelet then needs them shared with its pods.
	for _, propagation := range []uintptr{syscall.MS_PRIVATE, syscall.MS_SHARED} {
		if err := mount("", "/", "", syscall.MS_REC|propagation, ""); err != nil {
			return err
		}
	}
	if err := mountKernelFolders(); err != nil {
		return err
	}
	for _, folder := range privateFolders {
		if err := mount("tmpfs", folder, "tmpfs", 0, "mode=755"); err != nil {
			return err
		}
	}
	for _, name := range machineSysctls {
		sysctl, decoy := filepath.Join("/proc/sys", name), dir.path("sysctls", filepath.Base(name))
		if err := copyFile(sysctl, decoy); err != nil {
			return err
		}
		if err := mount(decoy, sysctl, "", syscall.MS_BIND, ""); err != nil {
			return err
		}
	}
	return nil
}

// mountKernelFolders makes /proc and /sys show the node's processes, network and cgroups.
func mountKernelFolders() error {
	// A new /sys hides the host's cgroups, so their layout is read first.
	v2 := unified()
	all, err := hierarchies()
	if err != nil {
		return err
	}
	if err := mount("proc", "/proc", "proc", 0, ""); err != nil {
		return err
	}
	if err := mount("sysfs", "/sys", "sysfs", 0, ""); err != nil {
		return err
	}
	if v2 {
		return mountUnified()
	}
	return mountV1(all)
}

// checkVisible refuses a path that the node's own folders would cover.
func checkVisible(paths ...string) error {
	for _, path := range paths {
		path, err := filepath.Abs(path)
		if err != nil {
			return err
		}
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return err
		}
		for _, folder := range privateFolders {
			if strings.HasPrefix(path, folder+"/") {
				return fmt.Errorf("the node has its own %s, which would hide %s: move it elsewhere", folder, path)
			}
		}
	}
	return nil
}

func mount(source, target, fsType string, flags uintptr, options string) error {
	if err := syscall.Mount(source, target, fsType, flags, options); err != nil {
		return fmt.Errorf("mounting %s: %w", target, err)
	}
	return nil
}

func copyFile(from, to string) error {
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return os.WriteFile(to, data, 0o600)
}
