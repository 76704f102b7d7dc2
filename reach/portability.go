package reach

import (
	"unicode/utf8"

	"github.com/usdreach/usdreach/internal/finding"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/words"
)

// judgeListing reports the folders that could not be listed.
func (a *analysis) judgeListing() {
	// The neighbours of one layer matter only if they could hide a file that it needs.
	if a.layer != "" && len(a.walk.Missing) == 0 {
		return
	}
	for _, fault := range a.tree.Faults {
		if fault.Kind == store.Unlistable {
			a.add(finding.Unreadable(fault.Name, fault.Err))
			a.doubt = "the folder " + fault.Name + " could not be listed"
		}
	}
}

// judgeNames reports links, and names that do not survive a copy to another system.
func (a *analysis) judgeNames() {
	judged := func(name string) bool { return a.layer == "" || a.walk.Needed[a.tree.File(name)] }
	for _, link := range a.tree.Links {
		if a.layer == "" || a.walk.Links[link] {
			a.add(linkFinding(link))
		}
	}
	var first store.Name
	for _, name := range a.tree.Names("") {
		if !name.IsFolder && !utf8.ValidString(name.Name) && judged(name.Name) {
			a.add(finding.Finding{Rule: finding.Encoding, File: name.Name, Message: "has a name that is not UTF-8, which no manifest can spell", Hint: "Rename it."})
		}
		if name.Key != first.Key {
			first = name
			continue
		}
		// Two such folders merely merge; their files collide or not by themselves.
		if (!name.IsFolder || !first.IsFolder) && (judged(name.Name) || judged(first.Name)) {
			a.add(collision(name.Name, first.Name))
		}
	}
}

func collision(name, other string) finding.Finding {
	difference, systems := "letter case", "Windows and macOS"
	if words.Compose(name) == words.Compose(other) {
		difference, systems = "Unicode form", "macOS"
	}
	return finding.Finding{
		Rule: finding.NameCollision, File: name, Target: other, Message: "differs only in " + difference + " from " + other,
		Hint: "On " + systems + " one overwrites the other. Rename or remove one.",
	}
}

func linkFinding(link *store.Link) finding.Finding {
	f := finding.Finding{
		Rule: finding.Symlink, File: link.Name, Target: link.Target, Message: "is a symbolic link to " + link.Target,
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
