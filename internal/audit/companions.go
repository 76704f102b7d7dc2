package audit

import (
	"path"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/store"
)

// Companions knows the files that other rules expect although no layer names them.
type Companions struct {
	// Names without their extension: of the root layers, and of the needed MDL modules.
	roots, modules map[string]bool
	moduleFolders  map[string]bool
}

// NewCompanions takes the roots, and the files that they need.
func NewCompanions(roots []*store.File, needed map[*store.File]bool) *Companions {
	c := &Companions{roots: map[string]bool{}, modules: map[string]bool{}, moduleFolders: map[string]bool{}}
	for _, root := range roots {
		c.roots[stem(root.Name)] = true
	}
	for file := range needed {
		if format.Of(file.Name) == format.MDL && file.Tree.Archive == nil {
			c.modules[stem(file.Name)], c.moduleFolders[path.Dir(file.Name)] = true, true
		}
	}
	return c
}

func stem(name string) string { return strings.TrimSuffix(name, path.Ext(name)) }

// Role says what a file is, as in "a thumbnail", or returns "" if it is no companion.
func (c *Companions) Role(name string) string {
	base, extension := path.Base(name), format.Extension(name)
	upper := strings.ToUpper(base)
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
	case extension == "wrapp":
		return "the publisher's marker"
	case slices.Contains([]string{".gitignore", ".gitattributes", ".gitmodules", ".gitkeep", ".lfsconfig", ".mailmap"}, base):
		return "one of Git's own files"
	case slices.ContainsFunc([]string{"LICENSE", "LICENCE", "COPYING", "NOTICE", "README"}, func(p string) bool { return strings.HasPrefix(upper, p) }):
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
func (c *Companions) isTranslation(name string) bool {
	const locale = len("fr")
	if len(path.Base(name)) == locale {
		return c.moduleFolders[path.Dir(name)]
	}
	cut := len(name) - locale - 1
	return cut > 0 && name[cut] == '_' && c.modules[name[:cut]]
}

func isIdentifier(text string) bool { return text != "" && (text[0] < '0' || text[0] > '9') }

// IsLitter reports whether a file is one that systems and editors leave behind.
func IsLitter(name string) bool {
	base := strings.ToLower(path.Base(name))
	return slices.Contains([]string{".ds_store", "thumbs.db", "desktop.ini"}, base) ||
		slices.Contains([]string{"bak", "orig", "tmp", "swp", "swo", "blend1"}, format.Extension(base)) ||
		strings.HasSuffix(base, "~") || strings.HasPrefix(base, "._") || strings.HasPrefix(base, ".#") ||
		strings.Contains("/"+name, "/__MACOSX/") || strings.Contains("/"+name, "/.mayaSwatches/")
}
