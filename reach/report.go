package reach

import "github.com/usdreach/usdreach/graph"

// SchemaVersion is the version of the JSON reports. Fields are only ever added under one version.
const SchemaVersion = 1

// Report is the outcome of Check or Audit. It marshals to what `--format json` prints.
type Report struct {
	SchemaVersion int `json:"schema_version"`
	// Verdict is the worst of the packages' verdicts.
	Verdict  Verdict   `json:"verdict"`
	Packages []Package `json:"packages"`
}

// Verdict sums up a package or a run.
type Verdict string

// The verdicts, from best to worst.
const (
	Pass       Verdict = "pass"       // no error
	Fail       Verdict = "fail"       // at least one error
	Incomplete Verdict = "incomplete" // something needed could not be read, so the findings are not whole
)

// ExitCode returns the code that the command line ends with for v.
func (v Verdict) ExitCode() int {
	switch v {
	case Fail:
		return 1
	case Incomplete:
		return 3
	default:
		return 0
	}
}

// Worse returns the worse of two verdicts.
func (v Verdict) Worse(other Verdict) Verdict {
	if v == "" || other.ExitCode() > v.ExitCode() {
		return other
	}
	return v
}

// Kind is a kind of package.
type Kind string

// The kinds of package.
const (
	SimReady     Kind = "simready"
	Luma         Kind = "luma"
	LumaRegistry Kind = "luma-registry"
	Folder       Kind = "folder" // audited, or the part of a catalogue that belongs to no package
)

// Package is the report on one package. Its lists are sorted and never nil.
type Package struct {
	// Path is the folder, zip or layer, as reached from the path given, with forward slashes.
	Path string `json:"path"`
	// Base is the folder on disk that the paths of files and findings are relative to, spelled like Path.
	// It is empty for a package in a zip.
	Base string `json:"base,omitempty"`
	Kind Kind   `json:"kind"`
	// Strays marks the report on what a catalogue holds outside any package. It is no package itself.
	Strays bool `json:"strays,omitempty"`
	// ID is a SimReady package_id or a Luma name. Version is a Luma version.
	ID      string  `json:"id"`
	Version string  `json:"version,omitempty"`
	Verdict Verdict `json:"verdict"`
	Roots   Roots   `json:"roots"`
	// Files holds the content files, and the entries of each needed usdz.
	Files    []File    `json:"files"`
	Findings []Finding `json:"findings"`
	// Ignored counts, by rule, the findings that Options.Ignore left out.
	Ignored map[string]int `json:"ignored,omitempty"`
	// HashesSkipped is true when Options.NoHash left the content's hashes unverified.
	HashesSkipped bool `json:"hashes_skipped,omitempty"`
	// Config names the configuration file that was used, if any.
	Config string `json:"config,omitempty"`
	// Edges holds the dependency graph, when Options.Edges asks for it.
	Edges []Edge `json:"edges,omitempty"`
}

// Roots are the files that the walk started from.
type Roots struct {
	Source  RootSource `json:"source"`
	Entries []string   `json:"entries"`
	// Shares is set for several inferred roots: for each entry, how many files no other reaches, itself included.
	Shares []int `json:"shares,omitempty"`
}

// RootSource says how the roots were chosen.
type RootSource string

// The sources of roots.
const (
	Given      RootSource = "given"      // by Options.Roots, or as the one layer named
	Declared   RootSource = "declared"   // in the package's roots file
	Discovered RootSource = "discovered" // every layer, as the spec says where there is no roots file
	Inferred   RootSource = "inferred"   // the USD files that no other file names
)

// File is a content file. One inside a usdz is spelled a.usdz[b.png].
type File struct {
	Path   string `json:"path"`
	Size   int64  `json:"size"`
	Status Status `json:"status"`
	// Archive is the Path of the usdz that holds this entry; its Size already counts the entry's.
	Archive string `json:"archive,omitempty"`
	// Reason says why a file that is not needed has its status.
	Reason string `json:"reason,omitempty"`
	// Caution is set on an unreachable file that something in the package could mean. Prune keeps it.
	Caution Caution `json:"caution,omitempty"`
	// Extra is set on a companion that only the package's own list of extras vouches for.
	Extra bool `json:"extra,omitempty"`
}

// Caution is why an unreachable file should stay. A file that only such a file needs has that file's caution.
type Caution string

// The cautions. More may be added.
const (
	Meant    Caution = "meant"    // it fits a path that failed
	Shadowed Caution = "shadowed" // it is a later candidate of a search path, which another consumer may try first
	Named    Caution = "named"    // a string in a file that stays names it
	Derived  Caution = "derived"  // it is a renderer's copy of a picture that stays
	Manifest Caution = "manifest" // it is a manifest of a package in the folder
	Expected Caution = "expected" // it is a companion, which Options.Strict does not excuse
)

// Status says whether a file is needed.
type Status string

// The statuses of a file.
const (
	Root        Status = "root"
	Reachable   Status = "reachable"
	Companion   Status = "companion"   // not reached, but expected by other rules or kept on request
	Unknown     Status = "unknown"     // not reached, but it might be: do not delete it
	Unreachable Status = "unreachable" // nothing needs it
)

// Needed reports whether s is Root or Reachable.
func (s Status) Needed() bool { return s == Root || s == Reachable }

// Severity is how much a finding matters.
type Severity string

// The severities. Only errors fail a package.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
	Note    Severity = "note"
)

// Finding is one fault, or one thing worth knowing.
type Finding struct {
	Rule     string   `json:"rule"`
	Spec     string   `json:"spec"`
	Severity Severity `json:"severity"`
	// File is relative to the package, or empty when the finding is about the package as a whole.
	File string `json:"file"`
	// Line and Column count from 1, Column in characters. They are 0 where a file has no lines.
	Line   int `json:"line,omitempty"`
	Column int `json:"column,omitempty"`
	// Site is the prim, property or JSON path that holds the fault.
	Site string `json:"site,omitempty"`
	// Target is the path or value at fault, as written.
	Target  string `json:"target,omitempty"`
	Message string `json:"message"`
	Hint    string `json:"hint"`
	// Count is how often the fault stands in File, where that is more than once. The position is the first.
	Count int `json:"count,omitempty"`
	// Fix is set where the fault is a path that can be mended by writing another.
	Fix Fix `json:"fix,omitzero"`
	// Excerpt quotes the line, when Options.Quote asks for it.
	Excerpt *Excerpt `json:"excerpt,omitempty"`
}

// Fix is what to write in place of a finding's Target.
type Fix struct {
	Path string `json:"path"`
	// Sure is false for a guess.
	Sure bool `json:"sure"`
}

// Excerpt is a source line, cut down to the part around a finding if it is long.
type Excerpt struct {
	Text string `json:"text"`
	// Start and Length mark the fault within Text, in characters from 0.
	Start  int `json:"start"`
	Length int `json:"length"`
	// CutBefore and CutAfter say that the line goes on.
	CutBefore bool `json:"cut_before,omitempty"`
	CutAfter  bool `json:"cut_after,omitempty"`
}

// Edge says that one file names another. Package graph answers questions about them.
type Edge = graph.Edge

// Totals are the counts that a summary gives. Entries of a usdz are not counted as files.
type Totals struct {
	Errors, Warnings, Notes, Ignored                int
	Files, Needed, Companions, Unknown, Unreachable int
	Bytes, UnreachableBytes                         int64
}

// Totals counts the package's findings and files.
func (p *Package) Totals() Totals {
	var t Totals
	for _, f := range p.Findings {
		switch f.Severity {
		case Error:
			t.Errors++
		case Warning:
			t.Warnings++
		case Note:
			t.Notes++
		}
	}
	for _, count := range p.Ignored {
		t.Ignored += count
	}
	for _, f := range p.Files {
		if f.Archive != "" {
			continue
		}
		t.Files++
		t.Bytes += f.Size
		switch f.Status {
		case Root, Reachable:
			t.Needed++
		case Companion:
			t.Companions++
		case Unknown:
			t.Unknown++
		case Unreachable:
			t.Unreachable++
			t.UnreachableBytes += f.Size
		}
	}
	return t
}
