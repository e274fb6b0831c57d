package wnut

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
)

func TestCountToken(t *testing.T) {
	for tokens, want := range map[[3]string]Counts{
		{"U", "you", "YOU"}:      {Tokens: 1, Needed: 1, Proposed: 1, Correct: 1, Detected: 1},
		{"u", "you", "your"}:     {Tokens: 1, Needed: 1, Proposed: 1, Detected: 1},
		{"u", "you", " "}:        {Tokens: 1, Needed: 1},
		{"Ok", "ok", "ok"}:       {Tokens: 1, Right: 1},
		{"ok", "ok", "okay"}:     {Tokens: 1, Standard: 1, Proposed: 1},
		{"morrow", "", ""}:       {Tokens: 1, Right: 1},
		{"morrow", "", "marrow"}: {Tokens: 1, Proposed: 1},
	} {
		if got := CountToken(tokens[0], tokens[1], tokens[2]); got != want {
			t.Errorf("%q: %+v, want %+v", tokens, got, want)
		}
	}
}

func TestScoreNamesTheFirstDifference(t *testing.T) {
	post := func(id string, tokens ...string) Post { return Post{ID: id, Input: tokens, Output: tokens} }
	gold := []Post{post("1", "A"), post("2", "b", "c")}
	for want, predicted := range map[string][]Post{
		`record 2 (tid "2"): token 2 is "c"`:          {post("", "a"), post("", "b", "x")},
		"record 2 (tid \"2\"): the gold record has 2": {gold[0], post("", "b")},
		`record 2 (tid "2") has no partner`:           gold[:1],
		`record 3 ("z") has no partner`:               {gold[0], gold[1], post("", "z")},
		"the predicted record lacks normal forms":     {{Input: []string{"A"}}},
	} {
		if _, err := Score(gold, predicted); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

func TestRead(t *testing.T) {
	want := []Post{{Input: []string{"[", "to", "day"}, Output: []string{"[", "today", ""}}, {Input: []string{"x"}}}
	const first, second = `{"input":["[","to","day"],"output":["[","today",""]}`, `{"input":["x"],"other":1}`
	for _, text := range []string{
		"[\t[\nto\ttoday\nday\t\n\nx\n\n", "\ufeff\r\n[\t[\r\nto \t today\t\r\nday\r\n\t\r\n\r\nx",
		"[" + first + "," + second + "]", "\ufeff [\n " + first + ",\n" + second + "\n]\n", first + "\n" + second,
	} {
		if got, err := Read(strings.NewReader(text), "f", ""); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q: %q, error %v", text, got, err)
		}
	}
	if got, err := Read(strings.NewReader(`[{"tid":469799863866384384,"input":[]}]`), "f", ""); err != nil || got[0].ID != "469799863866384384" {
		t.Errorf("a numeric id gave %q, error %v", got, err)
	}
}

func TestReadErrors(t *testing.T) {
	const start = "[{\"input\":[\"a\"]},\n"
	for text, want := range map[string]string{
		start + `{"input":["a"],"output":[]}]`: `f:2: record 2: it has 1 tokens in "input" and 0`,
		start + `{"input":"a b"}]`:             "f:2: record 2: found a JSON string",
		start + `{"tid":"1"}]`:                 `f:2: record 2: it has no "input"`,
		start + `{"input":["a`:                 "f:2: record 2: the file is cut off",
		start + `{"input":[]}`:                 "the file is cut off",
		start + `{"input":[]}]]`:               "text after the last record",
		"a\tb\n\tc":                            "f:2: there is no token",
		"a\tb\tc":                              "f:1: the line has over two columns",
	} {
		if _, err := Read(strings.NewReader(text), "f", ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error %v, want %q", text, err, want)
		}
	}
}

// FuzzRead holds that whatever is read is aligned, and survives writing and reading again.
func FuzzRead(f *testing.F) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, seed := range []string{`[{"tid":1,"index":"2","input":["u","<3"],"output":["you",""]},{"input":[]}]`, "u\tyou\nk\t\n\nok\n", "[]"} {
		f.Add(seed)
		for range 100 {
			const marks = "[]{}\",:\t\n \x00\xff"
			damaged := []byte(seed)
			damaged[random.IntN(len(damaged))] = marks[random.IntN(len(marks))]
			f.Add(string(damaged[:len(damaged)-random.IntN(2)]))
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, format := range []Format{JSON, Norm} {
			posts, err := Read(strings.NewReader(text), "f", format)
			if err != nil {
				continue
			}
			var out strings.Builder
			w := NewWriter(&out, format)
			for _, post := range posts {
				if err := w.Write(post); err != nil {
					t.Fatal(err)
				}
			}
			if err := w.Close(); err != nil {
				t.Fatal(err)
			}
			// Writing turns a CR into a space, and reading drops a byte-order mark at the start.
			exact := !strings.ContainsAny(text, "\r\ufeff")
			if again, err := Read(strings.NewReader(out.String()), "f", format); exact && (err != nil || !reflect.DeepEqual(again, posts)) {
				t.Fatalf("%q became %q; error %v", posts, again, err)
			}
		}
	})
}
