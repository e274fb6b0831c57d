package suite

import (
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/latparse/latparse/normalizer"
	"github.com/latparse/latparse/normalizer/editscript"
	editscriptenglish "github.com/latparse/latparse/normalizer/editscript/english"
	"github.com/latparse/latparse/normalizer/ranker"
	rankerenglish "github.com/latparse/latparse/normalizer/ranker/english"
	"github.com/latparse/latparse/normalizer/typed"
	typedenglish "github.com/latparse/latparse/normalizer/typed/english"
)

type model interface {
	normalizer.Normalizer
	Save(path string) error
}

type front struct {
	name    string
	builtIn func() (model, error)
	load    func(path string) (model, error)
}

func newFront[M model](name string, builtIn func() (M, error), load func(string) (M, error)) front {
	return front{name, func() (model, error) { return builtIn() }, func(path string) (model, error) { return load(path) }}
}

// fronts lists the default first.
func fronts() []front {
	return []front{
		newFront("ranker", rankerenglish.Model, ranker.Load),
		newFront("editscript", editscriptenglish.Model, editscript.Load),
		newFront("typed", typedenglish.Model, typed.Load),
	}
}

func (f front) open(t testing.TB) model {
	t.Helper()
	m, err := f.builtIn()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func (f front) reopen(t testing.TB) model {
	t.Helper()
	path := filepath.Join(t.TempDir(), "saved.model")
	if err := f.open(t).Save(path); err != nil {
		t.Fatal(err)
	}
	m, err := f.load(path)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestAFrontEndLinksNoOtherModelAndNoParser(t *testing.T) {
	const module = "github.com/latparse/latparse"
	dependencies := func(path string) []string {
		out, err := exec.CommandContext(t.Context(), "go", "list", "-deps", path).Output()
		if err != nil {
			t.Fatalf("go list -deps %s: %v", path, err)
		}
		return slices.DeleteFunc(strings.Fields(string(out)), func(d string) bool { return !strings.HasPrefix(d, module+"/") })
	}
	for _, f := range fronts() {
		own := module + "/normalizer/" + f.name
		for path, want := range map[string][]string{own: nil, own + "/english": {own + "/english"}} {
			got := slices.DeleteFunc(dependencies(path), func(d string) bool {
				return !strings.HasSuffix(d, "/english") && !strings.HasPrefix(d, module+"/pcfg")
			})
			if !slices.Equal(got, want) {
				t.Errorf("%s links %v, want %v", path, got, want)
			}
		}
	}
	for _, d := range dependencies(module) {
		if strings.Contains(d, "/editscript") || strings.Contains(d, "/typed") {
			t.Errorf("the library links %s", d)
		}
	}
}
