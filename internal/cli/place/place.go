// Package place finds the files on disk that CI systems can pin a package's findings to.
package place

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"

	"github.com/usdreach/usdreach/internal/kind/luma"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/report"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/reach"
)

// workTree returns the top of the Git work tree that holds dir, or "".
func workTree(dir string) string {
	for ; ; dir = filepath.Dir(dir) {
		if _, err := os.Lstat(filepath.Join(dir, store.GitFolder)); err == nil {
			return dir
		}
		if dir == filepath.Dir(dir) {
			return ""
		}
	}
}

// placeFolder counts from the top of the folder's own repository, or else from the working directory. It looks
// through links first, since a repository knows a file only by its real path.
func placeFolder(dir string) report.Place {
	full, _ := filepath.Abs(dir) // without a working directory, every place is outside
	working, _ := filepath.Abs(".")
	direct := withoutLinks(full)
	for _, pair := range [][2]string{{workTree(direct), direct}, {workTree(full), full}, {withoutLinks(working), direct}, {working, full}} {
		if inside, err := filepath.Rel(pair[0], pair[1]); err == nil && filepath.IsLocal(inside) {
			return report.Place{Path: filepath.ToSlash(inside)}
		}
	}
	return report.Place{Path: filepath.ToSlash(cmp.Or(full, dir)), Outside: true}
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
	folder report.Place
	zipped bool
	// anchor stands for the package as a whole.
	anchor report.Place
}

// Of returns the places of a package's files.
func Of(p *reach.Package) report.Placer {
	if strings.Contains(p.Path, "://") {
		return placer{zipped: true, anchor: report.Place{Path: p.Path, Outside: true}}
	}
	dir, anchors := cmp.Or(p.Base, p.Path), anchorNames(p)
	if own, ok := fileOnDisk("", p.Path); ok {
		dir, anchors = filepath.Dir(own), []string{filepath.Base(own)}
	}
	pl := placer{dir: dir, folder: placeFolder(dir), zipped: p.Base == ""}
	pl.anchor = pl.folder
	for _, name := range anchors {
		if file, ok := pl.inside(name); ok {
			pl.anchor = report.Place{Path: file.Path, Outside: file.Outside}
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

// Place returns the file, else the archive that holds it, else the anchor.
func (pl placer) Place(name string) report.Place {
	if !pl.zipped {
		if file, ok := pl.inside(name); ok {
			return file
		}
	}
	return pl.anchor
}

func (pl placer) inside(name string) (report.Place, bool) {
	if !filepath.IsLocal(name) {
		return report.Place{}, false
	}
	file, ok := fileOnDisk(pl.dir, name)
	return report.Place{Path: filepath.ToSlash(filepath.Join(pl.folder.Path, file)), Outside: pl.folder.Outside, Exact: file == name}, ok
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

func (pl placer) Identity() string {
	if pl.zipped {
		return pl.anchor.Path
	}
	return pl.folder.Path
}
