package report

import (
	"cmp"
	"slices"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/reach"
)

// section is the findings of one rule and severity, as text and the page show them. Files that carry a caution have
// a section of their own, so that no advice meant for spare files stands beside them.
type section struct {
	rule      string
	severity  reach.Severity
	cautioned bool
	entries   []entry
	count     int
}

// entry is one cause, and the findings that it explains.
type entry struct {
	// head says where, what and what to do. It is the first finding, unless the form is a summary of all.
	head     *reach.Finding
	form     form
	findings []*reach.Finding
	// files holds the file of each finding, for a summary of files.
	files []reach.File
	// bytes is the size of the files, for an entry about files that no root needs.
	bytes int64
	// keep is the value of --keep that covers the entry's files, if one does.
	keep string
	// items are lines that go with the head.
	items []string
	// mending is the one command that mends the cause, if there is one.
	mending suggestion
}

// form is how an entry's findings relate to its head.
type form string

const (
	repeated    form = "repeated" // one finding, or the same words in several files
	alike       form = "alike"    // the head is an example
	ofPaths     form = "paths"    // paths that one folder or server explains
	ofFolder    form = "folder"   // every file of a folder, or those of several folders with one name
	ofFiles     form = "files"    // some files of a folder
	ofCompanion form = "companions"
)

// fewestFolded is how many entries it takes before one in their place reads better.
const fewestFolded = 4

// grouping turns a package's findings into sections.
type grouping struct {
	Settings
	pkg     *reach.Package
	folders map[string]*folderCensus
	// lacksLayer is set if a path names a layer that no file fits, so that what it needs is not known.
	lacksLayer bool
}

// sections returns a package's findings by cause, in the order in which to mend them.
func (s Settings) sections(pkg *reach.Package) (sections []section) {
	g := &grouping{Settings: s, pkg: pkg}
	for _, findings := range byUrgency(pkg) {
		first := findings[0]
		var cautioned []*reach.Finding
		if has(first, rule.AboutSpareFile) {
			findings, cautioned = partition(findings, func(f *reach.Finding) bool { return fileOf(pkg, f.File).Caution == "" })
		}
		for i, part := range [][]*reach.Finding{findings, cautioned} {
			if len(part) > 0 {
				sections = append(sections, section{first.Rule, first.Severity, i > 0, g.entries(part), len(part)})
			}
		}
	}
	return sections
}

func (g *grouping) entries(findings []*reach.Finding) []entry {
	first := findings[0]
	switch {
	case first.Rule == rule.SeveralRoots.ID && len(g.pkg.Roots.Shares) > 0:
		return []entry{rootsEntry(g.pkg.Roots, findings)}
	case g.All:
		return g.singly(findings)
	case has(first, rule.AboutSpareFile) && fileOf(g.pkg, first.File).Status == reach.Companion:
		return g.companions(findings)
	case has(first, rule.AboutSpareFile):
		return g.byFolder(findings)
	case has(first, rule.BreaksPath):
		causes, rest := g.byDestination(findings)
		return append(causes, foldAlike(rest)...)
	}
	return foldAlike(findings)
}

func (g *grouping) singly(findings []*reach.Finding) []entry {
	entries := make([]entry, len(findings))
	for i, f := range findings {
		entries[i] = entry{head: f, form: repeated, findings: findings[i : i+1]}
		if has(f, rule.AboutSpareFile) {
			entries[i].bytes, entries[i].keep = fileOf(g.pkg, f.File).Size, literalGlob(f.File)
		}
	}
	return entries
}

// foldAlike gives one entry to findings that call for the same thing. Errors that each need their own thought stay apart.
func foldAlike(findings []*reach.Finding) (entries []entry) {
	for _, kin := range groupBy(findings, func(f *reach.Finding) string {
		switch {
		case f.Severity != reach.Error || f.Fix.Sure:
			return ""
		case f.Fix.Path != "":
			return "a guess"
		}
		return f.Hint
	}) {
		repeats := groupBy(kin, func(f *reach.Finding) [2]string { return [2]string{f.Message, f.Hint} })
		if len(repeats) >= fewestFolded {
			entries = append(entries, entry{head: kin[0], form: alike, findings: kin})
			continue
		}
		for _, same := range repeats {
			entries = append(entries, entry{head: same[0], form: repeated, findings: same})
		}
	}
	return entries
}

// rootsEntry gives each root a line.
func rootsEntry(roots reach.Roots, findings []*reach.Finding) entry {
	e := entry{head: summary(findings, "", words.Count(len(roots.Entries), "USD file")+" look like roots", findings[0].Hint), form: repeated, findings: findings}
	for i, share := range roots.Shares {
		e.items = append(e.items, roots.Entries[i]+" alone reaches "+words.Count(share, "file"))
	}
	return e
}

// summary returns a head that stands for all the findings.
func summary(findings []*reach.Finding, place, message, hint string) *reach.Finding {
	return &reach.Finding{Rule: findings[0].Rule, Severity: findings[0].Severity, File: place, Message: message, Hint: hint}
}

// sharedHint returns the hint that all the findings have, or else the fallback.
func sharedHint(findings []*reach.Finding, fallback string) string {
	if slices.ContainsFunc(findings, func(f *reach.Finding) bool { return f.Hint != findings[0].Hint }) {
		return fallback
	}
	return findings[0].Hint
}

// inFiles words how many files hold the findings, which are sorted by file.
func inFiles(findings []*reach.Finding) string {
	files := 1
	for i, f := range findings[1:] {
		if f.File != findings[i].File {
			files++
		}
	}
	return "in " + words.Count(files, "file")
}

func has(f *reach.Finding, trait rule.Trait) bool { return rule.Lookup(f.Rule).Has(trait) }

// fileOf returns the zero File for a path that the package does not list.
func fileOf(pkg *reach.Package, path string) reach.File {
	if i, ok := slices.BinarySearchFunc(pkg.Files, path, func(f reach.File, path string) int { return cmp.Compare(f.Path, path) }); ok {
		return pkg.Files[i]
	}
	return reach.File{}
}

// groupBy keeps the order of the items, and orders the groups by their first.
func groupBy[T any, K comparable](items []T, key func(T) K) (groups [][]T) {
	index := map[K]int{}
	for _, item := range items {
		k := key(item)
		at, seen := index[k]
		if !seen {
			at, groups = len(groups), append(groups, nil)
			index[k] = at
		}
		groups[at] = append(groups[at], item)
	}
	return groups
}

func partition[T any](items []T, test func(T) bool) (yes, no []T) {
	for _, item := range items {
		if test(item) {
			yes = append(yes, item)
		} else {
			no = append(no, item)
		}
	}
	return yes, no
}
