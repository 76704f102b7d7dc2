package report

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"net/url"
	"strings"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/reach"
)

// object is a JSON object. Its keys are written in sorted order.
type object = map[string]any

const (
	sarifSchema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
	sarifBase   = "%SRCROOT%"
	// GitHub's upload action computes primaryLocationLineHash itself, and complains of any other value there.
	sarifFingerprint = "usdreachFinding/v1"
)

// sarifWriter writes one run of SARIF 2.1.0. Results are written as they come, one a line, and the verdict last.
type sarifWriter struct {
	w            io.Writer
	settings     Settings
	ruleIndex    map[string]int
	fingerprints fingerprints
	// separator goes before the next result.
	separator     string
	verdict       reach.Verdict
	packages      []object
	notifications []object
	err           error
}

func newSARIF(w io.Writer, s Settings) Writer {
	return &sarifWriter{w: w, settings: s, verdict: reach.Pass, packages: []object{}, notifications: []object{}}
}

func (s *sarifWriter) write(lead string, value any) {
	if s.err == nil {
		_, s.err = io.WriteString(s.w, lead)
	}
	if s.err == nil {
		s.err = encode(s.w, value, "", "", "")
	}
}

// open waits for the first package, so that a usage error writes nothing.
func (s *sarifWriter) open() {
	if s.ruleIndex != nil {
		return
	}
	s.ruleIndex, s.fingerprints = map[string]int{}, fingerprints{}
	var rules []object
	for i, rule := range reach.Rules() {
		s.ruleIndex[rule.ID], rules = i, append(rules, sarifRule(rule))
	}
	s.write(`{"$schema":"`+sarifSchema+`","version":"2.1.0","runs":[{`+"\n"+`"tool":`,
		object{"driver": object{"name": "usdreach", "version": s.settings.Version, "semanticVersion": s.settings.Version, "rules": rules}})
	s.write(",\n"+`"columnKind":"unicodeCodePoints","originalUriBaseIds":`,
		object{sarifBase: object{"description": sarifText("The top of the package's repository, or else the working directory.")}})
	if s.err == nil {
		_, s.err = io.WriteString(s.w, ",\n"+`"results":[`)
	}
}

func (s *sarifWriter) Package(p *reach.Package) error {
	s.open()
	s.verdict = s.verdict.Worse(p.Verdict)
	s.packages = append(s.packages, object{"path": p.Path, "id": p.ID, "verdict": p.Verdict, "summary": Summary(p)})
	if p.Verdict == reach.Incomplete {
		s.notifications = append(s.notifications, object{"level": reach.Error, "message": sarifText(verdictLine(p))})
	}
	placer := s.settings.placer(p)
	for _, group := range byUrgency(p) {
		for _, f := range group {
			at := placer.Place(f.File)
			result := object{
				"ruleId": f.Rule, "ruleIndex": s.ruleIndex[f.Rule], "level": f.Severity,
				"message":             sarifText(describe(cmp.Or(f.File, p.Path), f) + ". " + f.Hint),
				"locations":           []object{sarifLocation(f, at)},
				"partialFingerprints": object{sarifFingerprint: s.fingerprints.next(placer.Identity(), f)},
			}
			addSARIFFix(result, f, at)
			s.write(s.separator+"\n", result)
			s.separator = ","
		}
	}
	return s.err
}

func (s *sarifWriter) Close() error {
	s.open()
	// A consumer must not take the findings that an incomplete run could not see for mended.
	s.write("\n],\n"+`"invocations":`, []object{{
		"executionSuccessful": s.verdict != reach.Incomplete, "exitCode": s.verdict.ExitCode(), "toolExecutionNotifications": s.notifications,
	}})
	s.write(",\n"+`"properties":`, object{"verdict": s.verdict, "packages": s.packages})
	if s.err == nil {
		_, s.err = io.WriteString(s.w, "\n}]}\n")
	}
	return s.err
}

func sarifRule(rule reach.Rule) object {
	help := sarifText(rule.Summary + " " + rule.Why + " To mend it: " + rule.Fix)
	help["markdown"] = strings.ReplaceAll(fmt.Sprintf("%s\n\n**Why it matters.** %s\n\n**How to mend it.** %s", rule.Summary, rule.Why, rule.Fix), "<", "&lt;")
	return object{
		"id": rule.ID, "shortDescription": sarifText(rule.Summary), "fullDescription": sarifText(rule.Summary + " " + rule.Why), "help": help,
		"defaultConfiguration": object{"level": rule.Severity}, "properties": object{"tags": []string{rule.Spec}},
	}
}

// sarifText keeps a name from being read as a placeholder, {0}, or as a link, [text](target).
func sarifText(text string) object {
	text = strings.ReplaceAll(strings.ReplaceAll(words.Printable(text), "{", "{{"), "}", "}}")
	if strings.Contains(text, "](") {
		text = strings.NewReplacer(`\`, `\\`, "[", `\[`, "]", `\]`).Replace(text)
	}
	return object{"text": text}
}

func sarifArtifact(at Place) object {
	if at.Outside {
		return object{"uri": at.uri()}
	}
	return object{"uri": at.uri(), "uriBaseId": sarifBase}
}

func sarifLocation(f *reach.Finding, at Place) object {
	// Code scanning wants a line even for a whole file.
	region := object{"startLine": 1}
	if at.Exact && f.Line > 0 {
		region = object{"startLine": f.Line, "startColumn": max(1, f.Column)}
		if f.Excerpt != nil {
			region["endColumn"] = max(1, f.Column) + f.Excerpt.Length
		}
	}
	location := object{"physicalLocation": object{"artifactLocation": sarifArtifact(at), "region": region}}
	if f.Site != "" {
		location["logicalLocations"] = []object{{"fullyQualifiedName": words.Printable(f.Site)}}
	}
	return location
}

// uri encodes the bytes of the path, so that a name that is not UTF-8 still leads to its file.
func (p Place) uri() string {
	encoded := strings.ReplaceAll(strings.ReplaceAll(url.QueryEscape(p.Path), "+", "%20"), "%2F", "/")
	switch {
	case !p.Outside:
		return encoded
	case strings.Contains(p.Path, "://"):
		if address, err := url.Parse(p.Path); err == nil {
			return address.String()
		}
		return encoded
	case strings.HasPrefix(encoded, "//"): // a Windows share
		return "file:" + encoded
	case strings.HasPrefix(encoded, "/"):
		return "file://" + encoded
	}
	return "file:///" + strings.Replace(encoded, "%3A", ":", 1)
}

// fingerprints counts the findings that have the same identity.
type fingerprints map[[sha256.Size]byte]int

// next leaves out lines, sizes and wording, which change while the fault stays.
func (seen fingerprints) next(pkg string, f *reach.Finding) string {
	sum := sha256.Sum256([]byte(strings.Join([]string{pkg, f.Rule, f.File, f.Site, f.Target}, "\x00")))
	seen[sum]++
	return fmt.Sprintf("%x:%d", sum[:8], seen[sum])
}
