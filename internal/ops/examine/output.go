package examine

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/base/usage"
	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/kind"
	"github.com/usdreach/usdreach/internal/store"
)

// The guards here keep Options.Output from overwriting an input. They compare files, not the spelling of paths.

// mayBeReport holds the extensions under which a file in a package may be the report of an earlier run.
var mayBeReport = []string{"", "txt", "log", "out", "lst", "md", "json", "ndjson", "jsonl", "sarif", "xml", "html", "htm", "dot", "gv", "mmd"}

// isOutput reports whether a file of a folder is the one that Output names.
func (r *Run) isOutput(place Place, file *store.File) bool {
	if r.output == nil || place.Dir == "" || file.Size != r.output.Size() {
		return false
	}
	info, err := os.Stat(place.Dir + string(filepath.Separator) + filepath.FromSlash(file.Name))
	return err == nil && os.SameFile(info, r.output)
}

func (r *Run) overwrites(place Place, file *store.File) error {
	return usage.Errorf("the output %s would overwrite the input %s", r.Output, place.Shown(file.Name))
}

// guardFile refuses an output that is a file which the user named, or a zip.
func (r *Run) guardFile(place Place, file *store.File) error {
	if r.isOutput(place, file) {
		return r.overwrites(place, file)
	}
	return nil
}

// guardFolder refuses an output that is a file of a package, unless that could be an earlier report.
func (r *Run) guardFolder(place Place, tree *store.Tree) error {
	if r.output == nil {
		return nil
	}
	isContent := kind.PlainTerms().IsContent
	for _, file := range tree.Files {
		if r.isOutput(place, file) && (!isContent(file.Name) || kind.IsManifestName(path.Base(file.Name)) || !slices.Contains(mayBeReport, format.Extension(file.Name))) {
			return r.overwrites(place, file)
		}
	}
	return nil
}

// guardWanted refuses an output that could be an earlier report by its name, but that the package turned out to want.
func (r *Run) guardWanted(o *Opened, result *audit.Result) error {
	if r.output == nil || o.Zip != nil {
		return nil
	}
	for _, file := range result.Files {
		isSpare := file.Status == audit.Unreachable || file.Status == audit.Unknown || file.Kept
		if !isSpare && file.Tree.Archive == nil && r.isOutput(o.Place, file.File) {
			return r.overwrites(o.Place, file.File)
		}
	}
	return nil
}

// OutputOutside returns a *usage.Error if Output is, or lies in, a file or folder that the command writes or vouches
// for. Neither need exist yet.
func (r *Run) OutputOutside(name string) error {
	if r.Output == "" || name == "" {
		return nil
	}
	output, other := words.Fold(realPath(r.Output)), words.Fold(realPath(name))
	info, err := os.Stat(name)
	switch {
	case output == other, err == nil && r.output != nil && os.SameFile(info, r.output):
		return usage.Errorf("the output %s and %s name the same file", r.Output, name)
	case Within(r.Output, name), strings.HasPrefix(output, other+string(filepath.Separator)):
		return usage.Errorf("the output %s must lie outside %s", r.Output, name)
	}
	return nil
}

// realPath returns where a file would be made, through every link on the way, even one that leads to nothing yet.
func realPath(name string) string {
	const maxLinks = 40
	name = Absolute(name)
	for range maxLinks {
		if name == filepath.Dir(name) {
			break
		}
		folder, err := filepath.EvalSymlinks(filepath.Dir(name))
		if err != nil {
			return filepath.Join(realPath(filepath.Dir(name)), filepath.Base(name))
		}
		name = filepath.Join(folder, filepath.Base(name))
		target, err := os.Readlink(name)
		if err != nil {
			break
		}
		if name = target; !filepath.IsAbs(target) {
			name = filepath.Join(folder, target)
		}
	}
	return name
}
