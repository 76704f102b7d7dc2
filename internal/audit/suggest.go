package audit

import (
	"fmt"
	"net/url"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/resolve/names"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// compared bounds the files that each lost path is compared with, so that hints stay linear.
const compared = 32

// suggestion is what a path that leads nowhere should be. Fix is set only where one file fits best.
type suggestion struct {
	rule.Fix
	hint   string
	likely *store.File
}

// adviser suggests paths. It is safe for concurrent use.
type adviser struct {
	*Request
	resolver *resolve.Resolver
	walk     *resolve.Walk
	// spare indexes the files that nothing needs. Only those are taken for a slip or for another type.
	spare *names.Index
	// top is Folder's absolute path, with slashes.
	top string
}

// newAdviser takes the index of the listed files that nothing needs. The neighbours of one layer are not listed.
func newAdviser(req *Request, resolver *resolve.Resolver, walk *resolve.Walk, spare *names.Index) *adviser {
	if req.Layer != "" && len(walk.Faults) > 0 {
		spare = names.NewIndex(slices.DeleteFunc(slices.Clone(req.Tree.Files), walk.Needs))
	}
	return &adviser{req, resolver, walk, spare, absolute(req.Folder)}
}

func absolute(name string) string {
	full, _ := filepath.Abs(name) // without a working folder, nothing could have been opened
	return filepath.ToSlash(full)
}

func (a *adviser) suggest(f *resolve.Fault) suggestion {
	if !f.IsLost() {
		return suggestion{}
	}
	wanted := strings.ReplaceAll(f.Path, `\`, "/")
	if better, file := a.landsInside(f, wanted); better != "" {
		return suggestion{rule.Fix{Path: better, Sure: true}, "It lies in the package: write " + delimited(f, better) + ".", file}
	}
	if f.Kind == resolve.Escapes && a.Layer != "" && f.File.Tree.Archive == nil {
		return suggestion{hint: a.widerPackage(f, wanted)}
	}
	g := a.guess(f, wanted)
	// A layer may reference its own prims by its own path, but its bare name more often means a namesake elsewhere.
	if g.file == nil || g.file == f.File && (f.Ref.Kind != asset.Reference || sharedFolders(path.Dir(g.file.Name), path.Dir(wanted)) == 0) {
		return suggestion{hint: g.why}
	}
	if g.path == "" {
		g.path = resolve.Relative(f.Folder(), g.file.Name)
		if !f.Evaluated && inLayer(f) {
			g.path += strings.TrimPrefix(f.Ref.Path, f.Path) // its format arguments
		}
	}
	s := suggestion{hint: "Did you mean " + delimited(f, g.path) + "?", likely: g.file}
	if f.Kind == resolve.Absolute || f.Kind == resolve.Remote || f.Kind == resolve.Escapes {
		s.hint = "Did you mean " + delimited(f, g.path) + ", which is in the package?"
	}
	if g.why != "" {
		s.hint += " " + g.why
	}
	if !g.tied {
		s.Path = g.path
	}
	return s
}

// landsInside resolves an absolute or climbing path as the author's machine does.
func (a *adviser) landsInside(f *resolve.Fault, wanted string) (string, *store.File) {
	switch {
	case a.Folder == "" || f.File.Tree.Archive != nil:
		return "", nil
	case f.Kind == resolve.Escapes:
		wanted = path.Join(a.top, f.Folder(), wanted)
	case f.Kind != resolve.Absolute:
		return "", nil
	case strings.EqualFold(resolve.Scheme(wanted), "file"):
		if link, err := url.Parse(wanted); err == nil {
			if wanted = link.Path; filepath.VolumeName(a.top) != "" {
				wanted = strings.TrimPrefix(wanted, "/") // as in file:///C:/art
			}
		}
	}
	prefix := strings.TrimSuffix(path.Clean(a.top), "/") + "/"
	// Only Windows has volumes, and there the case of a folder does not count.
	if wanted = path.Clean(wanted); len(wanted) > len(prefix) &&
		(wanted[:len(prefix)] == prefix || filepath.VolumeName(a.top) != "" && strings.EqualFold(wanted[:len(prefix)], prefix)) {
		return f.Try(resolve.Relative(f.Folder(), wanted[len(prefix):]))
	}
	return "", nil
}

// widerPackage tells someone who named one layer how to name the package around it.
func (a *adviser) widerPackage(f *resolve.Fault, wanted string) string {
	climb := strings.Count(path.Join(f.Folder(), wanted)+"/", "../")
	top := path.Join(a.Folder, strings.Repeat("../", max(1, climb)))
	root := strings.TrimPrefix(path.Join(a.top, a.Layer), strings.TrimSuffix(absolute(top), "/")+"/")
	return fmt.Sprintf("If the package is a folder further up, name that: usdreach audit %s --root %s", words.Quote(top), words.Quote(root))
}

// guess is the file that a path most likely means.
type guess struct {
	file *store.File
	// path is set where it is not simply the file's, and why where the difference needs a word.
	path, why string
	// tied is set when another file fits as well.
	tied bool
}

func (a *adviser) guess(f *resolve.Fault, wanted string) guess {
	all, key := a.resolver.Names(f.File.Tree), names.Key(wanted)
	among := func(files []*store.File, why string) guess {
		g := a.nearest(f, wanted, files)
		if g.file != nil {
			g.why = why
		}
		return g
	}
	if files := all.Namesakes(key); files != nil {
		return among(files, "")
	}
	if files := all.Namesakes(names.Key(strings.TrimSpace(wanted))); files != nil {
		return among(files, "Spaces around a path are part of it.")
	}
	if decoded, err := url.PathUnescape(wanted); err == nil && decoded != wanted && all.Namesakes(names.Key(decoded)) != nil {
		return among(all.Namesakes(names.Key(decoded)), "Percent signs in this path are taken as written.")
	}
	if outer, inner, found := strings.Cut(wanted, "["); found && format.IsUsdz(outer) {
		g := a.nearest(f, outer, all.Namesakes(names.Key(outer)))
		return tried(f, g, path.Base(outer)+"["+inner)
	}
	if token := names.Token(wanted); token != "" {
		return a.guessSeries(f, wanted, token)
	}
	if files, page := a.spare.Recoded(path.Base(wanted)); files != nil {
		return among(files, "The two are one name in different encodings: one of them was stored in "+page+", and read as another.")
	}
	// A picture is never what the path to a layer or material meant.
	others := a.spare.OtherTypes(key)
	others = slices.DeleteFunc(slices.Clone(others[:min(len(others), compared)]), func(file *store.File) bool {
		return path.Ext(key) != "" && (format.Of(file.Name) == format.Leaf) != (format.Of(key) == format.Leaf)
	})
	if len(others) > 0 {
		return among(others, "")
	}
	return among(a.slipsOf(key), "")
}

// slipsOf returns the files of the same type whose names are the fewest changes away.
func (a *adviser) slipsOf(key string) (nearest []*store.File) {
	// In a short stem, two changes make another word, so the extension does not count towards the length.
	extension := path.Ext(key)
	stem := strings.TrimSuffix(key, extension)
	fewest := words.MostSlips(stem)
	for _, file := range a.spare.Alike(key, compared) {
		other, sameType := strings.CutSuffix(names.Key(file.Name), extension)
		if slips := words.Distance(stem, other, fewest+1); sameType && slips < fewest {
			fewest, nearest = slips, []*store.File{file}
		} else if sameType && slips == fewest {
			nearest = append(nearest, file)
		}
	}
	slices.SortFunc(nearest, byPath)
	return nearest
}

func byPath(a, b *store.File) int { return strings.Compare(a.Path, b.Path) }

// guessSeries is for a path that stands for many files.
func (a *adviser) guessSeries(f *resolve.Fault, wanted, token string) guess {
	g, base := a.nearest(f, wanted, a.resolver.Names(f.File.Tree).Fitting(wanted, compared)), names.WithUDIM(path.Base(wanted))
	g = tried(f, g, base)
	switch {
	case !inLayer(f) || f.Kind == resolve.NoTiles && base == path.Base(wanted) || f.Kind == resolve.NoClips || f.Kind == resolve.BadTemplate:
	case base != path.Base(wanted):
		g.why = "OpenUSD knows a tile's number only as <UDIM>."
	case g.file == nil:
		g.why = "OpenUSD takes " + token + " as written, and only the program that wrote it knows its value. Write each file's own path, for frames as time samples."
	}
	return g
}

// tried keeps a guess only if base, in the folder of its file, resolves.
func tried(f *resolve.Fault, g guess, base string) guess {
	if g.file != nil {
		g.path, g.file = f.Try(resolve.Relative(f.Folder(), path.Join(path.Dir(g.file.Name), base)))
	}
	if g.path == "" {
		return guess{}
	}
	return g
}

// nearest picks, among sorted files, the one whose folders are most like the path's, with a file that nothing needs
// ahead of one that is in use.
func (a *adviser) nearest(f *resolve.Fault, wanted string, files []*store.File) (g guess) {
	if len(files) == 0 {
		return g
	}
	full := path.Join(f.Folder(), wanted)
	at, _ := slices.BinarySearchFunc(files, full, func(file *store.File, name string) int { return strings.Compare(file.Name, name) })
	best, isSeries := -1, len(files) > 1 && names.Token(wanted) != ""
	for _, file := range files[max(0, at-compared/2):min(len(files), at+compared/2)] {
		if file.Tree != f.File.Tree {
			continue
		}
		score := 2 * sharedFolders(path.Dir(file.Name), path.Dir(full))
		if !a.walk.Needs(file) {
			score++
		}
		if score > best {
			g.file, g.tied, best = file, false, score
		} else if score == best && (!isSeries || path.Dir(file.Name) != path.Dir(g.file.Name)) {
			g.tied = true
		}
	}
	return g
}

// sharedFolders counts the folders that two paths start with, and twice those that they end with.
func sharedFolders(a, b string) (n int) {
	if a == b {
		return 1 << 20
	}
	x, y := strings.Split(words.Fold(a), "/"), strings.Split(words.Fold(b), "/")
	for i := 0; i < min(len(x), len(y)) && x[i] == y[i]; i++ {
		n++
	}
	for i := 1; i <= min(len(x), len(y)) && x[len(x)-i] == y[len(y)-i]; i++ {
		n += 2
	}
	return n
}
