package resolve

import (
	"path"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/store"
)

func (s *search) resolves(h hit) bool {
	return (h.doubt == Certain || h.doubt == UnknownToken) && (h.Folder == "" || !s.rules.Composes)
}

// judge reports what is wrong with a path, given what was found for it.
func (g *Resolver) judge(s *search, o *outcome, found []hit) {
	first := slices.IndexFunc(found, s.resolves)
	if first < 0 {
		kind, detail := g.whyAbsent(s, found), (*Detail)(nil)
		if kind == NoClips {
			detail = &Detail{Clip: s.clip}
		}
		s.report(o, kind, detail)
		return
	}
	if found[first].tree == nil {
		return // the fault is the unreadable archive's
	}
	report := func(kind FaultKind, h hit) {
		s.report(o, kind, &Detail{Actual: h.tree.PathOf(h.Name), Better: s.better(found)})
	}
	if s.backslash {
		report(Backslash, found[first])
	}
	switch wrong := slices.IndexFunc(found, func(h hit) bool { return h.inexact && s.resolves(h) }); {
	case wrong >= 0 && strings.HasSuffix(words.Compose("/"+found[wrong].Name), "/"+words.Compose(strings.TrimLeft(path.Clean(s.path), "./"))):
		report(WrongForm, found[wrong])
	case wrong >= 0:
		report(WrongCase, found[wrong])
	case s.rules.InLayer && !isAnchored(s.path) && !s.backslash:
		report(Unanchored, found[first])
	}
}

// better returns the one path that names all that was found exactly, or "". In a layer it is anchored. Other
// formats keep the place that they search, since their tools differ in where an anchored path starts.
func (s *search) better(found []hit) string {
	found = slices.DeleteFunc(slices.Clone(found), func(h hit) bool { return !s.resolves(h) })
	if len(found) == 0 {
		return ""
	}
	h := found[0]
	if _, backslash := slashed(h.spelled); h.spelled == "" || backslash || slices.ContainsFunc(found, func(other hit) bool { return other.spelled != h.spelled }) {
		return ""
	}
	switch inPlace := Relative(h.in.folder, h.spelled); {
	case s.rules.InLayer && h.in.tree != s.from.file.Tree:
		return ""
	case s.rules.InLayer:
		return Relative(s.from.folder, h.spelled) + s.arguments
	case isAnchored(s.path):
		return inPlace
	case strings.HasPrefix(s.path, "/"):
		return strings.TrimPrefix(inPlace, ".")
	default:
		return strings.TrimPrefix(inPlace, "./")
	}
}

func (g *Resolver) whyAbsent(s *search, found []hit) FaultKind {
	scheme := Scheme(s.path)
	_, isTemplate := parseTemplate(s.path)
	switch {
	case g.isRuntimeModule(s):
		return Runtime
	case len(scheme) == 1, strings.EqualFold(scheme, "file"), scheme == "" && len(s.places) == 0:
		return Absolute
	case scheme != "":
		return Remote
	case s.holder.content.Optional[s.ref.Path]:
		return Unmet
	case s.escapes && len(found) == 0:
		return Escapes
	case s.ref.Kind == asset.ClipTemplate && isTemplate:
		return NoClips
	case s.ref.Kind == asset.ClipTemplate:
		return BadTemplate
	case len(found) > 0 && found[0].Folder != "":
		return IsFolder
	case s.split(s.path) != nil:
		return NoTiles
	}
	return Absent
}

// isRuntimeModule never accepts an anchored path: a missing ./OmniPBR.mdl is broken.
func (g *Resolver) isRuntimeModule(s *search) bool {
	if isAnchored(s.path) {
		return false
	}
	name := strings.TrimPrefix(s.path, "/")
	return len(s.places) > 0 && format.RuntimeShips(name) || slices.ContainsFunc(g.opts.RuntimeModules, func(glob string) bool {
		glob = strings.ToLower(glob)
		return doublestar.MatchUnvalidated(glob, strings.ToLower(s.path)) || len(s.places) > 0 && doublestar.MatchUnvalidated(glob, strings.ToLower(name))
	})
}

// Try resolves an anchored path in place of a fault's. It returns that path as it should be written, or "", and the
// first file that it names. It is safe for concurrent use.
func (f *Fault) Try(anchored string) (better string, first *store.File) {
	r := f.from.request(use{ref: f.Ref})
	if r.written, r.clip = anchored, nil; r.rules.InLayer && !f.Evaluated {
		r.written += argumentsOf(f.Ref.Path)
	}
	s := newSearch(r)
	found := s.run(s.places[:1], loosely)
	if at := slices.IndexFunc(found, func(h hit) bool { return s.resolves(h) && h.File != nil }); at >= 0 {
		return s.better(found), found[at].File
	}
	return "", nil
}

func argumentsOf(written string) string {
	if at := strings.Index(written, formatArguments); at >= 0 {
		return written[at:]
	}
	return ""
}
