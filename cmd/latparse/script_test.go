package main

import (
	"bufio"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"latparse": main}) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata/script", Cmds: map[string]func(*testscript.TestScript, bool, []string){
		"status": checkStatus, "append": appendText,
	}})
}

// checkStatus is "status N PROGRAM ARG...".
func checkStatus(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		exit, ok := errors.AsType[*exec.ExitError](err)
		if !ok {
			ts.Fatalf("%v", err)
		}
		status = exit.ExitCode()
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d", status)
	}
}

// appendText is "append FILE COUNT TEXT", where TEXT has Go's escapes.
func appendText(ts *testscript.TestScript, _ bool, args []string) {
	count, err := strconv.Atoi(args[1])
	ts.Check(err)
	text, err := strconv.Unquote(`"` + args[2] + `"`)
	ts.Check(err)
	old, _ := os.ReadFile(ts.MkAbs(args[0])) // it may be new
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), append(old, strings.Repeat(text, count)...), 0o600))
}

// A pipedRun is the command with both its pipes open.
type pipedRun struct {
	*exec.Cmd
	in   io.WriteCloser
	out  io.ReadCloser
	said strings.Builder
}

func startPiped(t *testing.T, args ...string) *pipedRun {
	t.Helper()
	r := &pipedRun{Cmd: exec.CommandContext(t.Context(), "latparse", args...)}
	r.Stderr = &r.said
	var inErr, outErr error
	r.in, inErr = r.StdinPipe()
	r.out, outErr = r.StdoutPipe()
	if err := errors.Join(inErr, outErr, r.Start()); err != nil {
		t.Fatal(err)
	}
	return r
}

func (r *pipedRun) send(t *testing.T, line string) {
	t.Helper()
	if _, err := io.WriteString(r.in, line+"\n"); err != nil {
		t.Fatal(err)
	}
}

func TestOpenPipeIsAnsweredAndClosedPipeIsQuiet(t *testing.T) {
	r := startPiped(t, "parse")
	answers := bufio.NewReader(r.out)
	for _, word := range []string{"hello", "again"} {
		r.send(t, word)
		if tree, err := answers.ReadString('\n'); err != nil || !strings.Contains(tree, " "+word+")") {
			t.Fatalf("got %q, %v", tree, err)
		}
	}
	if err := r.out.Close(); err != nil {
		t.Fatal(err)
	}
	r.send(t, "unheard")
	if _ = r.Wait(); r.said.Len() > 0 && runtime.GOOS != "windows" {
		t.Errorf("it said %q", r.said.String())
	}
}

func TestInterruptLeavesNoFile(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot be sent an interrupt")
	}
	folder := t.TempDir()
	count := func() int {
		files, err := os.ReadDir(folder)
		if err != nil {
			t.Fatal(err)
		}
		return len(files)
	}
	r := startPiped(t, "tokenize", "-o", filepath.Join(folder, "out"))
	r.send(t, "hello")
	for count() == 0 {
		time.Sleep(time.Millisecond)
	}
	if err := r.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	if _ = r.Wait(); r.ProcessState.ExitCode() != exitFailure || count() > 0 || !strings.Contains(r.said.String(), "interrupted") {
		t.Errorf("%v, %d files left, said %q", r.ProcessState, count(), r.said.String())
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestFullDiskFails(t *testing.T) {
	for _, line := range []string{"parse", "parse --format svg", "parse --format csv", "normalize --format wnut", "lattice", "tokenize"} {
		var said strings.Builder
		status := run(t.Context(), strings.Fields("latparse "+line), console{in: strings.NewReader("hello\n"), out: fullDisk{}, err: &said})
		if status != exitFailure || !strings.Contains(said.String(), "no space left") {
			t.Errorf("%s: status %d, said %q", line, status, said.String())
		}
	}
}
