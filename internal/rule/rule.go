// Package rule holds each rule once, with its severity, its texts and its traits, and the finding that reports a
// breach of one.
package rule

// Severity is how much a finding matters.
type Severity string

// The severities. Only errors fail a package.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
	Note    Severity = "note"
)

// Trait is something that several rules have in common. Code asks for a trait, and keeps no list of rules.
type Trait uint16

// The traits.
const (
	// LeavesIncomplete means that something needed could not be read. Such a rule cannot be ignored or softened.
	LeavesIncomplete Trait = 1 << iota
	// BreaksPath means that a path leads to no file, so mending it may make more files needed.
	BreaksPath
	// LosesRoot means that some root is not known.
	LosesRoot
	// AboutSpareFile means that the finding says only that no root needs a file.
	AboutSpareFile
	// ShowsChange means that a package is not what was sealed.
	ShowsChange
	// OfGate means that a profile asks for the rule, and that its Spec is that gate's own code.
	OfGate

	plain Trait = 0
)

// Rule is one check.
type Rule struct {
	ID string
	// Spec is the requirement that the rule enforces, or the name of its group.
	Spec string
	// Severity is the usual one; Why names any case in which it is milder.
	Severity          Severity
	traits            Trait
	Summary, Why, Fix string
}

// Has reports whether the rule has any of the traits. A nil rule has none.
func (r *Rule) Has(traits Trait) bool { return r != nil && r.traits&traits != 0 }

func (r *Rule) String() string { return r.ID }

var (
	all  []*Rule
	byID = map[string]*Rule{}
)

func define(id, spec string, severity Severity, traits Trait, summary, why, fix string) *Rule {
	r := &Rule{id, spec, severity, traits, summary, why, fix}
	all, byID[id] = append(all, r), r
	return r
}

// All returns every rule, grouped by spec. The caller must not change them.
func All() []*Rule { return all }

// Lookup returns the rule with an id, or nil.
func Lookup(id string) *Rule { return byID[id] }
