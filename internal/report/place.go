package report

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"

	"github.com/usdreach/usdreach/internal/kind/luma"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/reach"
)

// place is a file on disk that a CI system can pin a finding to.
type place struct {
	// path has forward slashes. It is relative to the repository, unless outside is set: then it is absolute.
	path    string
	outside bool
	// exact says that this is the finding's own file, so that its line and column apply.
	exact bool
}

// repository is the top of the Git work tree around the working directory, or else the working directory.
type repository string

func findRepository() repository {
	start, _ := filepath.Abs(".") // without a working directory, every place is outside
	for dir := start; ; dir = filepath.Dir(dir) {
		if _, err := os.Lstat(filepath.Join(dir, store.GitFolder)); err == nil {
			return repository(dir)
		}
		if dir == filepath.Dir(dir) {
			return repository(start)
		}
	}
}

// placeFolder looks through links first, since a repository knows a file only by its real path.
func (r repository) placeFolder(dir string) place {
	full, _ := filepath.Abs(dir)
	for _, pair := range [][2]string{{withoutLinks(string(r)), withoutLinks(full)}, {string(r), full}} {
		if inside, err := filepath.Rel(pair[0], pair[1]); err == nil && filepath.IsLocal(inside) {
			return place{path: filepath.ToSlash(inside)}
		}
	}
	return place{path: filepath.ToSlash(cmp.Or(full, dir)), outside: true}
}

func withoutLinks(name string) string {
	if resolved, err := filepath.EvalSymlinks(name); err == nil {
		return resolved
	}
	return name
}

// placer finds the places of one package's findings.
type placer struct {
	// dir is the folder on disk that holds the package's files or its zip, and folder is its place.
	dir    string
	folder place
	zipped bool
	// anchor stands for the package as a whole.
	anchor place
}

func (r repository) placer(p *reach.Package) placer {
	dir, anchors := cmp.Or(p.Base, p.Path), anchorNames(p)
	if own, ok := fileOnDisk("", p.Path); ok {
		dir, anchors = filepath.Dir(own), []string{filepath.Base(own)}
	}
	pl := placer{dir: dir, folder: r.placeFolder(dir), zipped: p.Base == ""}
	pl.anchor = pl.folder
	for _, name := range anchors {
		if file, ok := pl.inside(name); ok {
			pl.anchor = place{path: file.path, outside: file.outside}
			break
		}
	}
	return pl
}

// anchorNames lists the files that could stand for a folder, the best first.
func anchorNames(p *reach.Package) []string {
	names := []string{simready.DefinitionName}
	switch p.Kind {
	case reach.Luma:
		names = []string{luma.ManifestName}
	case reach.LumaRegistry:
		names = []string{luma.IndexName}
	}
	names = append(names, p.Roots.Entries...)
	if len(p.Files) > 0 {
		names = append(names, p.Files[0].Path)
	}
	return names
}

// place returns the finding's file, else the archive that holds it, else the anchor.
func (pl placer) place(f *reach.Finding) place {
	if !pl.zipped {
		if file, ok := pl.inside(f.File); ok {
			return file
		}
	}
	return pl.anchor
}

func (pl placer) inside(name string) (place, bool) {
	if !filepath.IsLocal(name) {
		return place{}, false
	}
	file, ok := fileOnDisk(pl.dir, name)
	return place{filepath.ToSlash(filepath.Join(pl.folder.path, file)), pl.folder.outside, file == name}, ok
}

// fileOnDisk returns name if that is a file, or else the archive that a name such as a.usdz[b] or a.zip/b starts with.
func fileOnDisk(dir, name string) (string, bool) {
	for end := len(name); end > 0; end = strings.LastIndexAny(name[:end], "[/") {
		full := filepath.Join(dir, filepath.FromSlash(name[:end]))
		info, err := os.Lstat(full)
		if err != nil {
			continue
		}
		// A link is a file to a repository, but the way to a package may lead through one.
		if target, err := os.Stat(full); err == nil && (dir == "" || end < len(name)) {
			info = target
		}
		if !info.IsDir() {
			return name[:end], true
		}
		if end == len(name) || name[end] == '/' {
			break
		}
	}
	return "", false
}

// identity names the package in a way that does not depend on the working directory.
func (pl placer) identity() string {
	if pl.zipped {
		return pl.anchor.path
	}
	return pl.folder.path
}
