package test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func TestZonesWorkOnAFileSystemThatHoldsOnlyTheProgram(t *testing.T) {
	root := t.TempDir()
	output(t, exec.CommandContext(t.Context(), "cp", "bin/restock", "config/samples/widget.yaml", root))
	cmd := exec.CommandContext(t.Context(), "/restock", "decide", "-f", "/widget.yaml", "--at", "2026-07-01T12:00:00Z")
	cmd.Dir, cmd.Env = string(filepath.Separator), []string{}
	cmd.SysProcAttr = &syscall.SysProcAttr{Chroot: root}
	if os.Getuid() != 0 {
		cmd.SysProcAttr.Cloneflags = syscall.CLONE_NEWUSER
		cmd.SysProcAttr.UidMappings = []syscall.SysProcIDMap{{HostID: os.Getuid(), Size: 1}}
	}
	out, err := cmd.CombinedOutput()
	if errors.Is(err, os.ErrPermission) {
		t.Skipf("this user may not change the root folder: %v", err)
	}
	// 06:00 in Berlin, in summer.
	if err != nil || !strings.Contains(string(out), "2026-07-02T04:00:00Z") {
		t.Errorf("%v: %s", err, out)
	}
}
