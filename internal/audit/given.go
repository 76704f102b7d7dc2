package audit

import (
	"path"
	"path/filepath"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// readings returns what a name or glob that the user gave may stand for in the package, the likeliest first: itself,
// itself with slashes, and the path from the working folder that a shell completes.
func (r *Request) readings(given string) []string {
	readings := []string{path.Clean(given), store.Meant(given)}
	if inside, err := filepath.Rel(absolute(r.Folder), absolute(readings[1])); err == nil && r.Folder != "" && filepath.IsLocal(inside) {
		readings = append(readings, filepath.ToSlash(inside))
	}
	return readings
}

// rootsFor returns the names that a given root stands for: a file, else the layers that it matches as a glob. Where
// there is none, it returns the name that is missing.
func (r *Request) rootsFor(given string) (roots []string) {
	readings := r.readings(given)
	for _, name := range readings {
		if m, found := r.Tree.Locate(name); found && r.IsContent(m.Name) {
			return []string{name}
		}
	}
	for _, glob := range readings {
		if !strings.ContainsAny(glob, "*?[{") || !doublestar.ValidatePattern(glob) {
			continue
		}
		for _, file := range r.Tree.Files {
			if resolve.IsLayer(file.Name) && r.IsContent(file.Name) && doublestar.MatchUnvalidated(glob, file.Name) {
				roots = append(roots, file.Name)
			}
		}
		if roots != nil {
			return roots
		}
	}
	return readings[1:2]
}

// kept returns the files that Keep names, and a finding for each glob that names none.
func (r *Request) kept(files []File) (kept map[*store.File]bool, findings []rule.Finding) {
	kept = map[*store.File]bool{}
	for _, given := range r.Keep {
		if !r.keep(given, files, kept) && r.Layer == "" {
			findings = append(findings, rule.Finding{
				Rule: rule.KeepUnmatched, Target: given, Message: "--keep " + words.Quote(given) + " matches no file",
				Hint: "Write a file or folder as counted from the package's top. To match in every folder, start with **/.",
				// One settings file serves many packages, so this fails none, and warns only where files may be dropped.
				Mild: r.Fallback == Inferred && !r.Strict,
			})
		}
	}
	return kept, findings
}

// keep tries each reading of a glob until one matches, and then each in any letter case.
func (r *Request) keep(given string, files []File, kept map[*store.File]bool) (matched bool) {
	for _, spell := range []func(string) string{func(name string) string { return name }, words.Fold} {
		for _, glob := range r.readings(given) {
			glob = spell(glob)
			for _, file := range files {
				if spell(file.Path) == glob || covers(glob, spell(file.Outermost().Name)) {
					kept[file.File], matched = true, true
				}
			}
			for _, link := range r.Tree.Links {
				if covers(glob, spell(link.Name)) {
					for _, file := range behind(r.Tree, link) {
						kept[file] = true
					}
					matched = true
				}
			}
			if matched {
				return true
			}
		}
	}
	return false
}

// covers matches a glob against a name, and against each folder that holds it.
func covers(glob, name string) bool {
	for ; name != "."; name = path.Dir(name) {
		if name == glob || doublestar.MatchUnvalidated(glob, name) {
			return true
		}
	}
	return glob == "."
}

// behind returns the files that a link leads to.
func behind(tree *store.Tree, link *store.Link) []*store.File {
	switch m, _ := tree.Find(link.Name); {
	case m.File != nil:
		return []*store.File{m.File}
	case m.Folder != "":
		return tree.Below(m.Folder)
	}
	return nil
}
