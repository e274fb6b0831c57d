package main

import (
	"bytes"
	"compress/gzip"
	"os"
	"strings"
	"testing"
)

// An evaluationCase is a command line, and what its status, output and messages must be or hold.
type evaluationCase struct {
	line      string
	status    int
	out, said string
}

func checkEvaluation(t *testing.T, files map[string]string, cases []evaluationCase) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range cases {
		var out, said strings.Builder
		status := run(t.Context(), strings.Fields(c.line), console{in: strings.NewReader(files["stdin"]), out: &out, err: &said})
		words := strings.Join(strings.Fields(out.String()), " ")
		if status != c.status || !strings.Contains(words, c.out) || (c.out == "") != (words == "") || !strings.Contains(said.String(), c.said) {
			t.Errorf("%s: status %d, output\n%s\nmessages\n%s", c.line, status, &out, &said)
		}
	}
}

const evaluationTree = "(TOP (S (NP (PRP u)) (VP (VBP win)) (. .)))\n"

func TestEvalbCommand(t *testing.T) {
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	if _, err := packer.Write([]byte(evaluationTree)); err != nil || packer.Close() != nil {
		t.Fatal(err)
	}
	const collins, plain = "100.00 3 3 3 0 2 2", "100.00 4 4 4 0 3 3"
	checkEvaluation(t, map[string]string{
		"g": evaluationTree, "stdin": evaluationTree, "g.gz": packed.String(), "bom": "\ufeff" + evaluationTree, "new.prm": "CUTOFF_LEN 7\nODD 1\n",
		"latin": "(A (B caf\xe9))", "utf8": "(A (B café))",
	}, []evaluationCase{
		{"latparse evalb g g", 0, plain, ""},
		{"/bin/evalb -p COLLINS.prm g g ignored", 0, collins, ""},
		{"EVALB.exe -pcollins g.gz -", 0, collins, ""},
		{"evalb -c 5 -p new.prm g g", 0, "len<=7", `new.prm:2: ignored: unknown key "ODD"`},
		{"evalb -p new.prm -c5 g g", 0, "len<=5", ""},
		{"evalb g g -p collins", 0, plain, "-p is ignored"},
		{"evalb g bom --strict", 0, collins, ""},
		{"evalb g bom", 1, "Accracy", "bom:1: a byte-order mark"},
		{"evalb --encoding utf-8 g bom", 0, plain, ""},
		{"evalb latin utf8", 0, "Error sentence = 1", "word 1"},
		{"evalb --strict --json latin utf8", 0, `"errors":0`, ""},
		{"evalb -h", 1, "", "Usage:"},
		{"evalb -x g g", 0, "", "Usage:"},
		{"evalb -p", 1, "", "needs an argument"},
		{"evalb g", 1, "", "two files"},
		{"evalb g absent", 1, "", "absent"},
		{"evalb -p absent/new.prm g g", 1, "", "absent"},
	})
}

func TestScoreCommand(t *testing.T) {
	checkEvaluation(t, map[string]string{
		"gold": "u\tyou\nr\tare\n=x\t=y\n", "stdin": `[{"input":["U","r","=x"],"output":["you","r","=x"]}]`, "train": "u\tyou\n",
		"other": "u\tyou\nare\tare\n", "bare": "u\nr\n",
	}, []evaluationCase{
		{"latparse score gold -", 0, "W-NUT 2015 100.00 33.33 50.00 1 1 3", ""},
		{"latparse score --train train --format json gold -", 0, `"seen": { "precision": 100, "recall": 100`, ""},
		{"latparse score --format csv gold -", 0, "'=x,'=y,'=x,1", ""},
		{"latparse score gold other", 1, "", `scoring other against gold: record 1 ("u r =x"): token 2`},
		{"latparse score gold bare", 1, "", "bare holds no normal forms"},
		{"latparse score gold", 2, "", "PREDICTED"},
	})
}

func TestCompareCommand(t *testing.T) {
	checkEvaluation(t, map[string]string{"g": evaluationTree, "stdin": evaluationTree, "empty": "", "cut": "\n(S (NN"}, []evaluationCase{
		{"latparse compare --rows gold-tags --case upper --preset plain", 0, "preset plain, case upper", ""},
		{"latparse compare --rows none,gold-tags --diff=none,gold-tags --format markdown g g", 0, "### Where none and gold-tags differ most", ""},
		{"latparse compare --rows none --diff g", 2, "", "the rows are none"},
		{"latparse compare --diff none,best g", 2, "", "equals sign"},
		{"latparse compare --rows worst g", 2, "", "choose from none"},
		{"latparse compare --betas 1,NaN g", 2, "", "--betas"},
		{"latparse compare --alphas 0 g", 2, "", "--alphas"},
		{"latparse compare --plot p.pdf g", 2, "", ".svg or .png"},
		{"latparse compare --plot absent/p.svg g", 1, "", "absent"},
		{"latparse compare --rows none empty", 1, "", "empty holds no trees"},
		{"latparse compare --rows none cut", 1, "", "cut:2:"},
	})
}
