package resolve

import (
	"path"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/format/mdl"
	"github.com/usdreach/usdreach/internal/rule"
)

// judge reports what is wrong with a path, given what was found for it.
func (g *Graph) judge(s *search, o *outcome, found []hit) {
	resolves := func(h hit) bool {
		return (h.doubt == Certain || h.doubt == UnknownToken) && (h.Folder == "" || !isArc(s.kind))
	}
	first := slices.IndexFunc(found, resolves)
	if first < 0 {
		g.judgeAbsent(s, o, found)
		return
	}
	if found[first].tree == nil {
		return // the fault is the unreadable archive's
	}
	backslash := strings.Contains(s.written, `\`)
	if backslash {
		o.report(rule.PathBackslash, s.shown+" has backslashes",
			"Works on Windows, breaks on Linux and macOS. "+s.advise(found[first], strings.ReplaceAll(s.written, `\`, "/")))
	}
	wrong := slices.IndexFunc(found, func(h hit) bool { return h.inexact && resolves(h) })
	switch {
	case wrong >= 0:
		s.reportCase(o, found[wrong])
	case isUSD(s.kind) && !isAnchored(s.path) && !backslash:
		o.report(rule.PathUnanchored, s.shown+" is a search path, so the consumer's settings can decide what it loads",
			s.advise(found[first], ""))
	}
}

func (s *search) reportCase(o *outcome, h hit) {
	actual := h.tree.PathOf(h.Name)
	if strings.HasSuffix(words.Compose("/"+h.Name), "/"+words.Compose(strings.TrimLeft(path.Clean(s.path), "./"))) {
		o.report(rule.PathCase, s.shown+" differs in Unicode form from "+actual,
			"Works on macOS, breaks on Linux and Windows. Its accents are stored differently: rename the file, or paste its name.")
		return
	}
	o.report(rule.PathCase, s.shown+" differs in case from "+actual, "Works on Windows, breaks on Linux. "+s.advise(h, ""))
}

// advise says what to write so as to name h, or else the fallback.
func (s *search) advise(h hit, fallback string) string {
	own := s.from.file.Tree
	plain := s.kind != asset.ClipTemplate && s.split(s.path) == nil
	switch {
	case isUSD(s.kind) && plain && h.tree == own && s.shown == s.written:
		return "Write @" + relative(s.from.folder(), h.Name) + "@."
	case fallback != "":
		return "Write " + fallback + "."
	case h.inexact:
		return "Write each name exactly as the file has it."
	}
	return "Start it with ./ or ../, counted from this layer's folder."
}

func (g *Graph) judgeAbsent(s *search, o *outcome, found []hit) {
	if g.isRuntimeModule(s) {
		o.report(rule.RuntimeModule, s.shown+" is left to the runtime, which ships it", "Renderers without it will not show this material.")
		return
	}
	o.remark().wanted = s.path
	const addIt = "Add the file, or correct or remove the path."
	switch {
	case s.escapes && len(found) == 0:
		s.reportEscape(o)
	case s.kind == asset.ClipTemplate:
		o.report(rule.MissingDependency, s.clipFault(), "Add the clips, or correct the template and its range.")
	case len(found) > 0 && found[0].Folder != "":
		o.report(rule.MissingDependency, s.shown+" is a folder, not a layer", "Name the layer itself.")
	case s.split(s.path) != nil:
		o.report(rule.MissingDependency, s.named()+" matches no file in the package", "Add the files, or correct or remove the path.")
	default:
		o.report(rule.MissingDependency, s.named()+" is not in the package", addIt)
	}
}

// named also gives the file path where the format spells it differently.
func (s *search) named() string {
	if s.kind == asset.MDLImport || s.kind == asset.MaterialXFile && s.shown != s.path {
		return s.shown + " (" + s.path + ")"
	}
	return s.shown
}

func (s *search) reportEscape(o *outcome) {
	if archive := s.from.file.Tree.Archive; archive != nil {
		o.report(rule.PathEscapes, s.shown+" climbs out of "+archive.Path, "Put the file in the archive, and correct the path.")
		return
	}
	o.report(rule.PathEscapes, s.shown+" climbs out of the package", "Put the file in the package, and correct the path.")
}

// isRuntimeModule accepts only a search path: a missing ./OmniPBR.mdl is broken.
func (g *Graph) isRuntimeModule(s *search) bool {
	if isAnchored(s.path) {
		return false
	}
	name := strings.TrimPrefix(s.path, "/")
	return mdl.IsRuntimeModule(name) || slices.ContainsFunc(g.opts.RuntimeModules, func(glob string) bool {
		return doublestar.MatchUnvalidated(strings.ToLower(glob), strings.ToLower(name))
	})
}

// relative returns the anchored path from a folder to a name in the same tree.
func relative(folder, name string) string {
	up := ""
	for folder != "." && !strings.HasPrefix(name, folder+"/") {
		folder, up = path.Dir(folder), up+"../"
	}
	if folder != "." {
		name = name[len(folder)+1:]
	}
	if up == "" {
		up = "./"
	}
	return up + name
}
