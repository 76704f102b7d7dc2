package audit

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/store"
)

// findCompanions takes the files that the user keeps, then those that other rules or the author's list expect, each
// with all that they need.
func (s *sorter) findCompanions(ctx context.Context, roots Roots, kept map[*store.File]bool) error {
	var found []*store.File
	take := func(file *File, reason string) {
		s.decide(file, Companion, reason)
		found = append(found, file.File)
	}
	takeWhatTheyNeed := func(onRequest bool) error {
		edges, err := s.follow(ctx, found)
		for _, edge := range edges {
			if _, doubted := s.walk.Doubts(edge.To); s.undecided(edge.To) != nil && !doubted {
				s.decide(s.spare[edge.To], Companion, "it is needed by "+edge.From.Path+", which is kept")
				s.spare[edge.To].Kept = onRequest
			}
		}
		found = nil
		return err
	}
	s.eachUndecided(func(file *File) {
		if file.Kept = kept[file.File]; file.Kept {
			take(file, "it is kept on request")
		}
	})
	if err := takeWhatTheyNeed(true); err != nil {
		return err
	}
	roles := newRoles(roots.Files, s.files)
	var documents []*store.File
	for _, file := range s.files {
		if s.spare[file.File] == nil {
			continue
		}
		if role := roles.of(file.Name); role != "" && file.Status == Unreachable {
			take(s.spare[file.File], "it is "+role)
		}
		if isDocument(file.Name) {
			documents = append(documents, file.File)
		}
	}
	for _, link := range s.Tree.Links {
		if m, _ := s.Tree.Find(link.Name); roles.of(link.Name) != "" && s.undecided(m.File) != nil {
			take(s.spare[m.File], "the link "+link.Name+" leads to it")
		}
	}
	for ; len(documents) > 0 && s.open > 0; documents = documents[1:] {
		for _, target := range linked(documents[0]) {
			if file := s.undecided(target); file != nil {
				take(file, documents[0].Path+" shows it or links to it")
				documents = append(documents, target)
			}
		}
	}
	for _, name := range s.Extras {
		if file := s.undecided(s.Tree.File(name)); file != nil {
			take(file, "its author lists it as an extra")
			file.Extra = true
		}
	}
	return takeWhatTheyNeed(false)
}

// roles knows the files that other rules expect although no layer names them.
type roles struct {
	// Names without their extension: of the root layers, and of the needed MDL modules.
	roots, modules map[string]bool
	moduleFolders  map[string]bool
}

func newRoles(roots []*store.File, files []File) *roles {
	c := &roles{roots: map[string]bool{}, modules: map[string]bool{}, moduleFolders: map[string]bool{}}
	for _, root := range roots {
		c.roots[stem(root.Name)] = true
	}
	for _, file := range files {
		if (file.Status == Reachable || file.Status == Root) && format.Of(file.Name) == format.MDL && file.Tree.Archive == nil {
			c.modules[stem(file.Name)], c.moduleFolders[path.Dir(file.Name)] = true, true
		}
	}
	return c
}

func stem(name string) string { return strings.TrimSuffix(name, path.Ext(name)) }

// of says what a file is, as in "a thumbnail", or returns "" if it is no companion.
func (c *roles) of(name string) string {
	base, extension := path.Base(name), format.Extension(name)
	switch {
	case strings.Contains("/"+name, "/.thumbs/"):
		return "a thumbnail"
	case strings.Contains("/"+name, "/.simready/"):
		return "a validator's receipt"
	case extension == "json" && c.roots[stem(name)]:
		return "a root layer's sidecar"
	case base == ".keep":
		return "a folder's placeholder"
	case base == "usdreach.toml":
		return "usdreach's settings"
	case extension == "wrapp" && base == name:
		return "the publisher's marker"
	case isRepositoryFile(name):
		return "one of a repository's own files"
	case isDocument(name):
		return "a licence, notice or read-me"
	case (extension == "png" || extension == "jpg" || extension == "jpeg") && path.Ext(stem(name)) != "" && c.modules[stem(stem(name))] &&
		isIdentifier(path.Ext(stem(name))[1:]):
		return "an MDL module's thumbnail"
	case extension == "xlf" && c.isTranslation(stem(name)):
		return "an MDL module's translation"
	}
	return ""
}

// isTranslation accepts <module>_<locale> and <locale>, where a locale is a two-letter language code.
func (c *roles) isTranslation(name string) bool {
	const locale = len("fr")
	if len(path.Base(name)) == locale {
		return c.moduleFolders[path.Dir(name)]
	}
	cut := len(name) - locale - 1
	return cut > 0 && name[cut] == '_' && c.modules[name[:cut]]
}

func isIdentifier(text string) bool { return text != "" && (text[0] < '0' || text[0] > '9') }

// isRepositoryFile recognises the settings of Git, its hosts and the tools around them.
func isRepositoryFile(name string) bool {
	for segment := range strings.SplitSeq(name, "/") {
		if strings.HasPrefix(segment, ".git") || segment == ".dvc" {
			return !IsLitter(name)
		}
	}
	return listsNames(name) || slices.Contains([]string{".lfsconfig", ".mailmap", ".editorconfig", ".pre-commit-config.yaml"}, path.Base(name))
}

// listsNames recognises the files that name others only to say how a tool treats them.
func listsNames(name string) bool {
	base := path.Base(name)
	return base == ".gitattributes" || base == "usdreach.toml" || strings.HasPrefix(base, ".") && strings.HasSuffix(base, "ignore")
}
