package report

import (
	"bytes"
	"fmt"
	"io"
	"strings"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/reach"
)

// The elements that give a test case's outcome. A case that passed has only its output.
const (
	junitPassed  = "system-out"
	junitFailure = "failure"
	junitError   = "error"
)

// junitCase is a package's verdict, or its findings of one rule and severity.
type junitCase struct {
	name, file, outcome, message string
	lines                        []string
}

// junitCounts counts test cases by outcome.
type junitCounts map[string]int

func (c junitCounts) String() string {
	return fmt.Sprintf(`tests="%d" failures="%d" errors="%d"`, c[junitPassed]+c[junitFailure]+c[junitError], c[junitFailure], c[junitError])
}

// junitWriter holds the suites back, since the totals stand in the opening tag.
type junitWriter struct {
	w        io.Writer
	settings Settings
	suites   bytes.Buffer
	totals   junitCounts
}

func newJUnit(w io.Writer, s Settings) Writer {
	return &junitWriter{w: w, settings: s, totals: junitCounts{}}
}

func (j *junitWriter) Package(p *reach.Package) error {
	cases, counts, suite := junitCases(p, j.settings.placer(p)), junitCounts{}, escapeXML(p.Path)
	for _, c := range cases {
		counts[c.outcome]++
		j.totals[c.outcome]++
	}
	fmt.Fprintf(&j.suites, "  <testsuite name=\"%s\" %s skipped=\"0\" time=\"0\">\n", suite, counts)
	for _, c := range cases {
		fmt.Fprintf(&j.suites, "    <testcase classname=\"%s\" name=\"%s\" file=\"%s\" time=\"0\">\n      <%s", suite, c.name, escapeXML(c.file), c.outcome)
		if c.outcome != junitPassed {
			fmt.Fprintf(&j.suites, ` type="%s" message="%s"`, c.name, escapeXML(c.message))
		}
		j.suites.WriteString(">")
		for _, line := range c.lines {
			j.suites.WriteString(escapeXML(line) + "\n")
		}
		fmt.Fprintf(&j.suites, "</%s>\n    </testcase>\n", c.outcome)
	}
	j.suites.WriteString("  </testsuite>\n")
	return nil
}

func (j *junitWriter) Close() error {
	_, err := fmt.Fprintf(j.w, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"usdreach\" %s time=\"0\">\n%s</testsuites>\n", j.totals, j.suites.Bytes())
	return err
}

func junitCases(p *reach.Package, placer Placer) []junitCase {
	outcomes := map[reach.Verdict]string{reach.Pass: junitPassed, reach.Fail: junitFailure, reach.Incomplete: junitError}
	cases := []junitCase{{"verdict", placer.Place("").Path, outcomes[p.Verdict], verdictLine(p), []string{verdictLine(p)}}}
	for _, group := range byUrgency(p) {
		first := group[0]
		c := junitCase{name: first.Rule, file: placer.Place(first.File).Path, outcome: junitFailure, message: describe(fileAsGiven(p, first), first)}
		if has(first, rule.LeavesIncomplete) {
			c.outcome = junitError
		} else if first.Severity != reach.Error {
			// Consumers merge cases of one name, and a rule can give both errors and warnings.
			c.name, c.outcome = c.name+" ("+string(first.Severity)+")", junitPassed
		}
		if len(group) > 1 {
			c.message += " (and " + words.Number(int64(len(group)-1)) + " more)"
		}
		for i, f := range group {
			c.lines = append(c.lines, describe(fileAsGiven(p, f), f))
			if i+1 == len(group) || group[i+1].Hint != f.Hint {
				c.lines = append(c.lines, "   "+f.Hint)
			}
		}
		cases = append(cases, c)
	}
	return cases
}

// escapeXML spells out what XML cannot carry even as a reference.
func escapeXML(text string) string {
	text = strings.ReplaceAll(words.Printable(text), "\ufffe", `\ufffe`)
	return escapeMarkup(strings.ReplaceAll(text, "\uffff", `\uffff`))
}

// escapeMarkup serves text and quoted attributes, in XML and HTML. Importing package html would cost every start.
func escapeMarkup(text string) string {
	for _, pair := range [][2]string{{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {`"`, "&quot;"}} {
		text = strings.ReplaceAll(text, pair[0], pair[1])
	}
	return text
}
