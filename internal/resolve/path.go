package resolve

import (
	"path"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/resolve/expr"
	"github.com/usdreach/usdreach/internal/store"
)

// formatArguments parts a path in a layer from the arguments for its file format.
const formatArguments = ":SDF_FORMAT_ARGS:"

// request is one path to resolve.
type request struct {
	use
	// holder has the path, and from is where it starts. They differ only for a clip set's manifest.
	holder, from *node
	rules        *format.Search
	clip         *asset.ClipRange
	// written is the file path to try. evaluated is set when an expression gave it.
	written   string
	evaluated bool
	// doubt is set for a path that the file does not hold as things stand. Such a path is never at fault.
	doubt Doubt
}

func (n *node) request(u use) request {
	return request{use: u, holder: n, from: n, rules: format.SearchFor(u.ref.Kind), clip: u.ref.Clip, written: u.ref.File()}
}

// want is what a path needs before it can be resolved.
type want uint8

const (
	nothing    want = iota
	rootFolder      // it may lie beside the root layer
	turn            // it names a folder, whose files only the first of the many layers that may do so lists
)

// findPlain resolves the commonest path, ./name or ../name of a file that is there, with the least work.
func (g *Resolver) findPlain(r *request) (target, bool) {
	if !isAnchored(r.written) || strings.ContainsAny(r.written, `\:[`) || r.ref.Kind == asset.ClipTemplate ||
		r.rules.Includes != format.Leaf || r.from.includer.isSet() || g.opts.Redirect != nil || g.opts.KeepUses {
		return target{}, false
	}
	name, isBelow := strings.CutPrefix(r.written, "./")
	if !isBelow || r.from.folder != "." {
		name = join(r.from.folder, r.written)
	}
	m, _ := r.from.file.Tree.Find(name)
	if m.File == nil || len(m.Via) > 0 || m.File.Original != nil {
		return target{}, false
	}
	return target{route: route{file: m.File, name: m.File.Name, format: r.rules.Target(m.File.Name)}}, true
}

// join is path.Join in one allocation, where the name is plain.
func join(folder, name string) string {
	if rest, ok := strings.CutPrefix(name, "./"); ok && folder != "." {
		return path.Clean(folder + "/" + rest)
	}
	return path.Join(folder, name)
}

// resolve resolves any path in a scope.
func (g *Resolver) resolve(r request, in *scope) outcome {
	if r.rules.InLayer && expr.IsExpression(r.ref.Path) {
		return g.resolveExpression(r, in)
	}
	o, _ := g.resolvePaths(r, in)
	return o
}

// resolvePaths takes a statement that may list several paths as one if that exists, and otherwise as several.
// A loader needs only the first that it finds, so the statement is at fault only when it has none.
func (g *Resolver) resolvePaths(r request, in *scope) (outcome, want) {
	whole, wants := g.resolvePath(r, in)
	if r.rules.Several == nil || len(whole.targets) > 0 || wants != nothing {
		return whole, wants
	}
	var found, lost outcome
	for _, name := range r.rules.Several(r.written) {
		if name == r.ref.File() {
			continue
		}
		r.written = name
		if one, _ := g.resolvePath(r, in); len(one.targets) > 0 {
			found.merge(one)
		} else {
			r.report(&lost, Unmet, nil)
		}
	}
	if len(found.targets) == 0 {
		found = whole
	}
	found.merge(lost)
	return found, nothing
}

func (g *Resolver) resolvePath(r request, in *scope) (o outcome, _ want) {
	value := r.written
	if g.opts.Redirect != nil {
		r.written = g.opts.Redirect(r.holder.file, r.ref.Kind, r.written)
	}
	s := new(newSearch(r))
	found, wants := g.seek(s, in)
	if wants != nothing {
		return o, wants
	}
	s.take(&o, found, in)
	if r.doubt == Certain {
		g.judge(s, &o, found)
	}
	if g.opts.KeepUses {
		o.aside().uses = []Use{s.useOf(value, found, o.targets)}
	}
	return o, nothing
}

// seek tries each place exactly, and only then in any case.
func (g *Resolver) seek(s *search, in *scope) ([]hit, want) {
	found := s.run(s.places, exactly)
	if len(found) == 0 && s.besideRoot && g.segments.mayHold(s) {
		if in == nil {
			return nil, rootFolder
		}
		s.places = append(s.places, place{g.tree, in.rootFolder})
		found = s.run(s.places[len(s.places)-1:], exactly)
	}
	if len(found) == 0 {
		found = s.run(s.places, loosely)
	}
	if len(found) == 0 && s.backslash && len(s.places) > 0 {
		// Unpacking a zip from Windows can leave backslashes in the names themselves.
		found = s.findIn(s.places[0], s.written, exactly, true)
	}
	if in == nil && s.rules.Several == nil && slices.ContainsFunc(found, func(h hit) bool { return h.Folder != "" }) {
		return nil, turn
	}
	return found, nothing
}

// take turns what a search found into targets.
func (s *search) take(o *outcome, found []hit, in *scope) {
	for _, h := range found {
		doubt := max(s.doubt, h.doubt)
		if h.doubt == entryMissing {
			doubt = s.doubt
		}
		for _, archive := range h.archives {
			o.targets = append(o.targets, target{route: route{file: archive, name: archive.Name, container: true}, doubt: doubt})
		}
		if len(h.Via) > 0 {
			o.aside().via = append(o.aside().via, h.Via...)
		}
		switch {
		case h.File != nil:
			o.targets = append(o.targets, target{route: s.routeOf(h), doubt: doubt})
			if original := h.File.Original; original != nil {
				o.targets = append(o.targets, target{route: route{file: original, name: original.Name}, doubt: doubt})
			}
		case h.Folder != "":
			if in != nil && !in.firstToList(place{h.tree, h.Folder}) {
				continue
			}
			for _, file := range h.tree.Below(h.Folder) {
				o.targets = append(o.targets, target{route: routeTo(file), doubt: InFolder})
			}
		case doubt == Certain && len(h.Via) > 0 && format.Of(h.Name) != format.Leaf:
			// What lies behind a broken link anchors its paths at the link, so it may need any file here.
			o.aside().blind = true
		}
	}
	if len(o.targets) > 0 && (s.besideRoot || len(s.places) > 1) {
		o.aside().search = new(*s) // a copy, so that most searches need no allocation
	}
}

func (s *search) routeOf(h hit) route {
	r := route{file: h.File, name: h.Name, format: s.rules.Target(h.Name)}
	if r.format == format.Opaque {
		r.name = h.File.Name // how it is reached changes nothing
	}
	if s.rules.Includes != format.Leaf {
		r.includer = includerOf(s.from, path.Dir(h.Name))
	}
	return r
}

// Use is one path of a file, or one value of an expression, and what it leads to.
type Use struct {
	From *store.File
	// Folder is the one that the path counts from.
	Folder string
	Ref    *asset.Ref
	// Value is the file path, before Options.Redirect. In one that other values might give, a NUL stands for a variable.
	Value string
	// Base is the folder in which the path was found, which for a search path need not be Folder.
	Base string
	// Spelled is the path from the top of the tree that it was found in, in the files' own case and with its markers.
	Spelled string
	Targets []Target
	// Maybe is set when From, or this value, only might be needed.
	Maybe bool
}

// Target is a file that a Use leads to, by the name that it is reached by.
type Target struct {
	File  *store.File
	Name  string
	Doubt Doubt
}

func (s *search) useOf(value string, found []hit, targets []target) Use {
	u := Use{From: s.holder.file, Folder: s.from.folder, Ref: s.ref, Value: value, Maybe: s.doubt != Certain}
	if len(found) > 0 {
		h := found[max(0, slices.IndexFunc(found, s.resolves))]
		u.Base, u.Spelled = h.in.folder, h.spelled
	}
	for _, t := range targets {
		u.Targets = append(u.Targets, Target{t.file, t.name, t.doubt})
	}
	return u
}

// isAnchored reports whether a path starts at its own file's folder.
func isAnchored(name string) bool {
	first, _, _ := strings.Cut(name, "/")
	return first == "." || first == ".."
}

// Relative returns the anchored path from a folder to a name in the same tree.
func Relative(folder, name string) string {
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
