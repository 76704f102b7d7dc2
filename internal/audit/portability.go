package audit

import (
	"unicode/utf8"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// Unlisted reports the folders that could not be listed.
func Unlisted(tree *store.Tree) (findings []rule.Finding) {
	for _, fault := range tree.Faults {
		if fault.Kind == store.Unlistable {
			findings = append(findings, rule.Unreadable(fault.Name, fault.Err))
		}
	}
	return findings
}

// judgeNames reports links, and names that do not survive a copy to another system.
func judgeNames(req *Request, walk *resolve.Walk) (findings []rule.Finding) {
	judged := func(name string) bool { return req.Layer == "" || walk.Needs(req.Tree.File(name)) }
	for _, link := range req.Tree.Links {
		if req.Layer == "" || walk.Links[link] {
			findings = append(findings, LinkFinding(link))
		}
	}
	var first store.Name
	for _, name := range req.Tree.Names("") {
		if !name.IsFolder && !utf8.ValidString(name.Name) && judged(name.Name) {
			findings = append(findings, rule.Finding{Rule: rule.Encoding, File: name.Name, Message: "has a name that is not UTF-8, which no manifest can spell", Hint: "Rename it."})
		}
		if name.Key != first.Key {
			first = name
			continue
		}
		// Two such folders merely merge; their files collide or not by themselves.
		if (!name.IsFolder || !first.IsFolder) && (judged(name.Name) || judged(first.Name)) {
			findings = append(findings, collision(name.Name, first.Name))
		}
	}
	return findings
}

func collision(name, other string) rule.Finding {
	difference, systems := "letter case", "Windows and macOS"
	if words.Compose(name) == words.Compose(other) {
		difference, systems = "Unicode form", "macOS"
	}
	return rule.Finding{
		Rule: rule.NameCollision, File: name, Target: other, Message: "differs only in " + difference + " from " + other,
		Hint: "On " + systems + " one overwrites the other. Rename one.",
	}
}

// LinkFinding reports a symbolic link.
func LinkFinding(link *store.Link) rule.Finding {
	f := rule.Finding{
		Rule: rule.Symlink, File: link.Name, Target: link.Target, Message: "is a symbolic link to " + link.Target,
		Hint: "Replace it with what it should lead to, or remove it.",
	}
	switch {
	case link.State == store.Dangles:
		f.Message += ", which does not exist"
	case link.State == store.Loops:
		f.Message += ", which loops"
	case link.State == store.Leaves:
		f.Message += ", outside the package"
		f.Hint = "Replace it with the file. For a Hugging Face cache, DVC or Bazel, pass --follow-symlinks."
	case link.Absolute():
		f.Message += ", an absolute path that breaks once the package moves"
	default:
		f.Message, f.Mild = f.Message+", which no BOM or zip can carry", true
		f.Hint = "Replace it with a copy, or name its target in the paths that use it."
	}
	return f
}
