package main

import (
	"fmt"
	"maps"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/internal/testpack/testserver"
	"github.com/usdreach/usdreach/reach"
)

// generatedMark parts the written head of docs/rules.md from the rest.
const generatedMark = "<!-- The rest is written by `go test ./cmd/usdreach -run RulesPage -update`. -->\n"

// TestRulesPage runs an example of each rule, and holds docs/rules.md against the outcome.
func TestRulesPage(t *testing.T) {
	examples := manifestExamples()
	maps.Copy(examples, graphExamples())
	maps.Copy(examples, openingExamples())
	maps.Copy(examples, gateExamples())
	maps.Copy(examples, lumaExamples())
	var sections strings.Builder
	rules, ran := reach.Rules(), 0
	for i, rule := range rules {
		if i == 0 || rule.Spec != rules[i-1].Spec {
			fmt.Fprintf(&sections, "\n## %s\n", rule.Spec)
		}
		t.Run(rule.ID, func(t *testing.T) {
			sections.WriteString(ruleSection(t, rule, examples[rule.ID]))
			ran++
		})
	}
	if t.Failed() || ran < len(rules) {
		t.Skip("the page is compared only when every example ran")
	}
	name := testpack.Project("docs/rules.md")
	have := testpack.Read(t, "", name)
	head, _, _ := strings.Cut(have, generatedMark)
	want := head + generatedMark + sections.String()
	if *update {
		testpack.Must(t, os.WriteFile(name, []byte(want), 0o666))
	} else if diff := cmp.Diff(have, want); diff != "" {
		t.Errorf("docs/rules.md is out of date; run this test with -update:\n%s", diff)
	}
}

func ruleSection(t *testing.T, rule reach.Rule, example ruleExample) string {
	if example.command == "" {
		t.Fatal("the rule has no example")
	}
	t.Chdir(testpack.Dir(t, example.files))
	if example.link[0] != "" {
		testpack.Link(t, ".", example.link[0], example.link[1])
	}
	var out strings.Builder
	host := exampleHost
	if example.served != nil {
		host = testserver.Web(t, example.served).URL
	}
	code := run(t.Context(), strings.Fields(strings.ReplaceAll(example.command, exampleHost, host)), &out, &out)
	want := map[reach.Severity]int{reach.Error: 1}[rule.Severity]
	if rule.Fixed() {
		want = 3
	}
	if code != want || !strings.Contains(out.String(), "["+rule.ID+"]") {
		t.Errorf("exit code %d, want %d and the rule in:\n%s", code, want, out.String())
	}
	markdown := strings.NewReplacer("<", `\<`, "*", `\*`, `\`, `\\`).Replace
	return fmt.Sprintf("\n### %s\n\n**%s.** %s %s\n\n**To mend:** %s\n\n**Example:** %s\n\n```console\n$ usdreach %s\n%s```\n",
		rule.ID, strings.ToUpper(string(rule.Severity[:1]))+string(rule.Severity[1:]), markdown(rule.Summary), markdown(rule.Why), markdown(rule.Fix),
		example.given, example.command, strings.ReplaceAll(out.String(), host, exampleHost))
}
